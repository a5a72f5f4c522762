"""The simulator of the rules: it drives any solver as a subprocess, one week at a time."""

import hashlib
import os
import signal
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from inrc2_hh.inrc2.files.dataset import InstanceFiles
from inrc2_hh.inrc2.files.files import read_roster, write
from inrc2_hh.inrc2.out_folder import OutFolder
from inrc2_hh.inrc2.records.history import next_history
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.model.errors import InputError

_LOG_TAIL = 1500


@dataclass(frozen=True)
class Simulator:
    """One instance, one solver, and the folder for their output."""

    files: InstanceFiles
    instance: Instance
    solver: Sequence[str]
    folder: OutFolder
    run_dir: Path | None = None
    custom_file: bool = False
    seeds: Sequence[int] | None = None
    timeout: float | None = None
    # Seconds after which a solver counts as hung.
    patience: float | None = None

    def run(self, resume: bool = False) -> Iterator[Roster]:
        """Yield each week's roster as it is finished."""
        scenario, history, weeks = self.instance
        run = self._identity()
        finished = self.folder.finished_weeks(run) if resume else 0
        self.folder.note_finished(run, finished)
        history_file = self.files.history
        for week in range(len(weeks)):
            solution = self.folder.solution(week)
            if week < finished:
                roster = read_roster(solution, scenario, history.week)
            else:
                roster = self._solve(week, history.week, history_file, solution)
            history = next_history(scenario, history, roster)
            history_file = self.folder.history(week)
            write(history_file, history)
            self.folder.note_finished(run, max(week + 1, finished))
            yield roster

    def _solve(self, week: int, number: int, history: Path, solution: Path) -> Roster:
        custom = self.folder.custom(week)
        # What an earlier run left must not pass for this solver's answer.
        solution.unlink(missing_ok=True)
        custom.unlink(missing_ok=True)
        options = {
            "--sce": self.files.scenario,
            "--his": history,
            "--week": self.files.weeks[week],
            "--cusIn": self.folder.custom(week - 1) if self.custom_file and week else None,
            "--cusOut": custom if self.custom_file else None,
            "--rand": self.seeds[week] if self.seeds else None,
            "--sol": solution,
            "--timeout": self.timeout,
        }
        command = list(self.solver)
        for flag, value in options.items():
            if value is not None:
                command += [flag, str(value.absolute() if isinstance(value, Path) else value)]
        log = self.folder.log(week)
        fault = self._call(command, log)
        if not fault:
            try:
                return read_roster(solution, self.instance.scenario, number)
            except InputError as error:
                fault = f"wrote no usable roster ({error})"
        with open(log, "rb") as file:
            file.seek(max(log.stat().st_size - _LOG_TAIL, 0))
            tail = file.read().decode(errors="replace").strip()
        ending = f"ends:\n{tail}" if tail else "is empty."
        raise InputError(
            f"week {week}: the solver {fault}. Its log, {log}, {ending}\n"
            "The finished weeks are kept: add --resume to go on from them."
        )

    def _call(self, command: list[str], log: Path) -> str | None:
        """Run the solver, and say what went wrong, if anything."""
        with open(log, "wb") as output:
            try:
                process = subprocess.Popen(
                    command,
                    cwd=self.run_dir,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=subprocess.STDOUT,
                    start_new_session=True,
                )
            except OSError as error:
                return f"could not be started ({command[0]}: {error.strerror})"
            try:
                status = process.wait(self.patience)
            except subprocess.TimeoutExpired:
                return f"hung, and was stopped after {self.patience:g} s"
            finally:
                with suppress(OSError):  # Its children must go too.
                    if os.name == "posix":
                        os.killpg(process.pid, signal.SIGKILL)
                    else:
                        process.kill()
                process.wait()
        # Status 1 comes with a roster that breaks a hard rule.
        return None if status in (0, 1) else f"crashed with status {status}"

    def _identity(self) -> str:
        facts = repr((self.instance, self.seeds, self.custom_file))
        return hashlib.sha256(facts.encode()).hexdigest()
