"""The process that runs one search.

It reads the draft and the order from its input, and any further byte there stops the search. It
writes what changes in the search's state to its output. Both ends are ours, so they are pickled.
"""

import os
import pickle
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from inrc2_hh import InputError, Progress, WardDraft
from inrc2_hh.app.notes import collected_notes
from inrc2_hh.wards.drafts.results import Proposal

_SECONDS_BETWEEN_REPORTS = 0.4


def main() -> None:
    # What a library prints must not get among the reports.
    reports = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    def report(**changes: Any) -> None:
        pickle.dump(changes, reports)
        reports.flush()

    draft, order = pickle.load(sys.stdin.buffer)
    stop = threading.Event()
    threading.Thread(target=_listen, args=(stop,), daemon=True).start()
    watcher = _Watcher(report, stop, shows_rosters=order["kind"] != "alternatives")
    with collected_notes() as notes:
        try:
            proposals = _search(draft, order, watcher.show)
            report(status="done", share=1, proposals=proposals, notes=notes)
        except InputError as error:
            report(status="failed", error=error.cause, notes=notes)
        except Exception as error:
            cause = f"The search failed with a fault in inrc2-hh: {type(error).__name__}: {error}"
            report(status="failed", error=cause, notes=notes)
    os._exit(0)  # An ordinary exit would wait for the listener's hold on the input.


def _listen(stop: threading.Event) -> None:
    """The input closes however the server ends, even if it is killed."""
    while sys.stdin.buffer.read(1):
        stop.set()
    os._exit(0)


def _search(draft: WardDraft, order: dict[str, Any], show: Callable[..., bool]) -> list[Proposal]:
    options = {"timeout": order["seconds"], "seed": order["seed"], "on_progress": show}
    if order["kind"] == "alternatives":
        return draft.alternatives(**options)
    if order["kind"] == "mend":
        return [draft.mend(order["since"], **options)]
    cells = None
    if order["cells"] is not None:
        cells = [(cell["nurse"], cell["date"]) for cell in order["cells"]]
    return [draft.plan(cells, bound=order["bound"], **options)]


class _Watcher:
    """Reports now and then, with the best roster only when there is a better one."""

    def __init__(
        self, report: Callable[..., None], stop: threading.Event, shows_rosters: bool
    ) -> None:
        self._report = report
        self._stop = stop
        self._shows_rosters = shows_rosters
        self._due = 0.0
        self._shown: tuple[int, float] | None = None

    def show(self, progress: Progress) -> bool:
        if time.monotonic() >= self._due or self._stop.is_set():
            changes: dict[str, Any] = {"status": "searching", "share": progress.share}
            if self._shows_rosters and (progress.hard, progress.cost) != self._shown:
                self._shown = progress.hard, progress.cost
                changes["best"] = progress.best()
            self._report(**changes)
            self._due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        return self._stop.is_set()
