"""A search in a process of its own, so that the page stays live and outlasts a crash."""

import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from inrc2_hh import WardDraft
from inrc2_hh.app.messages import SearchOrder, SearchState

# It must import this very installation, and nothing from the folder that it starts in.
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from inrc2_hh.app.worker import main; main()"
# An exact method looks at no stop. After so long the process is ended, and its best is kept.
_SECONDS_TO_STOP = 4


class Search:
    """`state` is replaced whole, so any thread may read it."""

    def __init__(self, draft: WardDraft, order: SearchOrder, revision: str) -> None:
        self.state = SearchState(kind=order.kind, revision=revision)
        self._lock = threading.Lock()
        # In a session of its own, Ctrl-C reaches the server alone, which then ends it.
        self.process = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        work = pickle.dumps((draft, order.model_dump()))
        threading.Thread(target=self._follow, args=(work,), daemon=True).start()

    @property
    def is_running(self) -> bool:
        return self.state.status not in ("done", "failed")

    def stop(self) -> None:
        """The best roster so far becomes its proposal."""
        with self._lock:
            status = self.state.status
            if status not in ("starting", "searching"):
                return
            self.state = self.state.model_copy(update={"status": "stopping"})
        if status == "starting":  # It has found nothing, and may be compiling for a minute.
            self.process.kill()
            return
        self._send(b"s")
        timer = threading.Timer(_SECONDS_TO_STOP, self.process.kill)
        timer.daemon = True
        timer.start()

    def _send(self, data: bytes) -> None:
        assert self.process.stdin
        with suppress(OSError, ValueError):  # It has ended, which `_follow` reports.
            self.process.stdin.write(data)
            self.process.stdin.flush()

    def _follow(self, work: bytes) -> None:
        assert self.process.stdout
        self._send(work)
        with suppress(EOFError, pickle.UnpicklingError, OSError), self.process:
            while self.is_running:
                self._update(pickle.load(self.process.stdout))
        if self.state.status == "stopping":
            self._update({"status": "done"})
        elif self.is_running:
            cause = f"The search ended unexpectedly, with the status {self.process.wait()}."
            self._update({"status": "failed", "error": cause})

    def _update(self, changes: dict[str, Any]) -> None:
        with self._lock:
            state = self.state
            if changes["status"] != "searching":
                so_far = [state.best] if state.best else []
                changes = {"proposals": so_far, "best": None, **changes}
            elif state.status == "stopping":
                changes = {**changes, "status": "stopping"}
            self.state = state.model_copy(update=changes)
