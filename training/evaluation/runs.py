"""One run of an evaluation, and the folder that keeps finished ones."""

import hashlib
import json
import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits
from tqdm import tqdm

import inrc2_hh
from inrc2_hh.engine.compiling import Kernels, period_kernels
from inrc2_hh.engine.heuristics import METHOD_NAMES
from inrc2_hh.engine.levers import LEVERS
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.formats.disk import make_folder, read_bytes
from inrc2_hh.formats.stored import opened, store
from inrc2_hh.inrc2.records.as_ward import as_ward
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.records.weekly_score import score
from inrc2_hh.inrc2.simulation import solve_in_turn
from inrc2_hh.inrc2.solving import search_weeks
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.model.scorer import score_ward
from inrc2_hh.model.ward import Ward
from inrc2_hh.settings.plugins import plugin_file
from inrc2_hh.solve.budget import Timing, period_timing, week_timing
from inrc2_hh.solve.jobs import search_period
from inrc2_hh.solve.run import Run, start_run
from inrc2_hh.solve.speed import machine_rate
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.speed import work_rate
from inrc2_hh.stored.tuning import numbers_for
from inrc2_hh.training.config import Solver
from inrc2_hh.training.evaluation.months import plan_months
from inrc2_hh.training.stages import Exercise, judged, stage_of
from inrc2_hh.training.wards import Months, Problem, size_of

FORMAT = "inrc2-hh evaluation run"
VERSION = 1
PHASES = 10
_FIELDS = {"instance", "seed", "cost", "feasible", "cpu_seconds", "cuts", "picks"}

Result = dict[str, Any]


@dataclass(frozen=True)
class Trial:
    """A solver on an instance. Its budget for each week is a timeout or an amount of work."""

    instance_name: str
    instance: Problem
    solver: Solver
    seed: int
    timeout: float | None
    work: int | None
    single_week: bool = False
    judging_draws: int = 0

    @cached_property
    def identity(self) -> dict[str, Any]:
        """All that decides the result, so that a stored run is reused only if it still holds."""
        solver = self.solver
        files = [
            solver.checkpoint,
            solver.value_checkpoint,
            solver.tactics_checkpoint,
            solver.lookahead_checkpoint or shipped("lookahead.json"),
            shipped("tuned.json"),
            shipped("period.json"),
        ]
        files += [
            plugin_file(path) for path in (solver.selector, *solver.extra_heuristics) if ":" in path
        ]
        if not solver.peer:
            files += sorted(shipped("tuned.json").parent.rglob("*.safetensors"))
            files.append(shipped("tuned.json", for_rounds=True))
        return {
            "instance": self.instance_name,
            "seed": self.seed,
            "single_week": self.single_week,
            "judging_draws": self.judging_draws,
            "timeout": self.timeout,
            "work": self.work or self._timing().work_in(self.timeout or 0, machine_rate()),
            "solver": asdict(replace(solver, effort=1.0)),
            "solver_version": inrc2_hh.__version__,
            "digest": _digest(
                _source(), repr(self.instance).encode(), *(read_bytes(f) for f in files if f)
            ),
        }

    def _timing(self) -> Timing:
        if isinstance(self.instance, Ward):
            return period_timing(self.instance)
        return week_timing(size_of(self.instance)[0])

    def perform(self, path: Path) -> Result:
        problem = self.instance
        solver = self.solver
        compile_kernels(week_kernels() + period_kernels(), solver.extra_heuristics)
        with threadpool_limits(1):
            if isinstance(problem, Months):
                figures = self._months(problem)
            elif isinstance(problem, Ward) or solver.bound:
                figures = self._period(problem if isinstance(problem, Ward) else as_ward(*problem))
            elif self.single_week:
                figures = self._week(problem)
            else:
                figures = self._horizon(problem)
        store(path, FORMAT, VERSION, {**self.identity, **figures})
        return load_result(path)

    def _start(self, kernels: Kernels, timing: Timing) -> Run:
        return start_run(
            kernels,
            timing,
            seed=self.seed,
            timeout=self.timeout,
            work=self.work,
            settings=self.solver,
        )

    def _months(self, months: Months) -> Result:
        started = time.process_time()
        figures = plan_months(
            months.document, months.months, self.solver, self.seed, self.timeout, self.work
        )
        return {**figures, "cpu_seconds": time.process_time() - started, **_conduct([])}

    def _period(self, ward: Ward) -> Result:
        solver = self.solver
        started = time.process_time()
        runs = []
        figures: Result
        seconds = self.timeout or (self.work or 0) / work_rate()
        if solver.bound:
            from inrc2_hh.solve.proofs import lower_bound

            figures = {"cost": lower_bound(ward, seconds), "feasible": True}
        elif solver.peer:
            from inrc2_hh.training.peers.period import solve_period

            verdict = score_ward(ward, solve_period(ward, self.seed, seconds))
            figures = {"cost": verdict.cost, "feasible": verdict.feasible}
        elif solver.oracle:
            from inrc2_hh.training.evaluation.oracle import best_by_oracle

            work = self._start(period_kernels(), period_timing(ward)).work
            task = PeriodTask(ward, work, numbers_for(solver), solver.cover_prices)
            violations, cost = best_by_oracle(Exercise(task, solver, methods=True), self.seed)
            figures = {"cost": round(cost), "feasible": not violations}
        else:
            runs = [self._start(period_kernels(), period_timing(ward))]
            verdict = search_period(runs[0], ward).score
            extras = {"% of rows refused": round(100 * runs[0].refused_share, 1)}
            figures = {"cost": verdict.cost, "feasible": verdict.feasible, "extras": extras}
        return {**figures, "cpu_seconds": time.process_time() - started, **_conduct(runs)}

    def _horizon(self, instance: Instance) -> Result:
        solver = self.solver
        started = time.process_time()
        rosters = []
        searches = []
        if solver.peer:
            from inrc2_hh.training.peers.cp_sat import solve_horizon

            rosters = solve_horizon(instance, solver, self.seed, self.timeout or 0)
        else:
            for search, results in solve_in_turn(
                instance,
                self.seed,
                self.timeout,
                self.work,
                solver,
                solver.use_memory,
                solver.hindsight,
            ):
                searches.append(search)
                rosters += [result.roster for result in results]
        seconds = time.process_time() - started
        verdict = score(*instance, rosters)
        return {
            "cost": verdict.cost,
            "feasible": verdict.feasible,
            "cpu_seconds": seconds,
            **_conduct(searches),
        }

    def _week(self, instance: Instance) -> Result:
        stage = stage_of(instance, self.seed)
        scenario, history, week, memory = stage
        search = self._start(week_kernels(), week_timing(len(scenario.nurses)))
        started = time.process_time()
        [result] = search_weeks(search, scenario, history, [week], memory)
        seconds = time.process_time() - started
        draws = self.judging_draws
        return {
            "cost": judged(stage, result.roster, draws) if draws else result.objective,
            "feasible": result.feasible,
            "cpu_seconds": seconds,
            **_conduct([search]),
        }


def _conduct(searches: Sequence[Run]) -> Result:
    """Where the clock cut in, and what was picked in each tenth of the budget."""
    picks: dict[str, list[int]] = {}
    moves = [0] * PHASES
    heat = [0.0] * PHASES
    logs = np.zeros((PHASES, len(LEVERS)))
    for search in searches:
        for progress, heuristic, temperature, _, factors in search.trace:
            phase = min(int(progress * PHASES), PHASES - 1)
            picks.setdefault(heuristic, [0] * PHASES)[phase] += 1
            if factors:  # A method has neither these nor a temperature.
                moves[phase] += 1
                heat[phase] += temperature
                logs[phase] += [math.log(factors[name]) for name in LEVERS]
    steps = [max(count, 1) for count in moves]
    temperatures = [round(total / count, 3) for total, count in zip(heat, steps, strict=True)]
    return {
        "cuts": [search.cuts for search in searches],
        "picks": picks,
        "methods": _methods_of(searches[0]) if searches else [],
        "temperatures": temperatures,
        "levers": dict(zip(LEVERS, np.exp(logs.T / steps).round(3).tolist(), strict=True)),
    }


def _methods_of(search: Run) -> list[tuple[float, str]]:
    """The share of the work from which each method ran. A round's moves count as its method's."""
    starts: list[tuple[float, str]] = []
    spent = 0.0
    for pick in search.trace:
        if pick.heuristic in METHOD_NAMES:
            starts.append((round(spent, 4), pick.heuristic))
        spent = pick.progress
    if starts:
        starts.append((round(spent, 4), ""))
    return starts


def results_of(runs: Sequence[Trial], folder: Path, jobs: int) -> list[Result]:
    """Perform the runs that the folder does not hold yet, storing each as it ends."""
    make_folder(folder)
    paths = [folder / f"{_digest(json.dumps(run.identity).encode())}.json" for run in runs]
    waiting = {path: run for path, run in zip(paths, runs, strict=True) if not path.exists()}
    if waiting:
        compile_kernels(week_kernels() + period_kernels())
        pool = Parallel(jobs, return_as="generator_unordered", batch_size=1)
        finished: Iterator[Result] = pool(
            delayed(run.perform)(path) for path, run in waiting.items()
        )
        total = len(set(paths))
        for _ in tqdm(
            finished,
            desc="Runs",
            total=total,
            initial=total - len(waiting),
            mininterval=2,
            disable=None,
        ):
            pass
    return [load_result(path) for path in paths]


def load_result(path: Path) -> Result:
    with opened(path, FORMAT, VERSION) as result:
        lacking = _FIELDS - set(result)
        if lacking:
            raise ValueError(f"it lacks {', '.join(sorted(lacking))}")
        return result


def _digest(*contents: bytes) -> str:
    return hashlib.sha256(
        b"".join(hashlib.sha256(content).digest() for content in contents)
    ).hexdigest()[:20]


@cache
def _source() -> bytes:
    """All the code that a result depends on."""
    package = Path(inrc2_hh.__file__).parent
    training = Path(__file__).parents[1]
    others = "cli", "formats", "report", "training"
    files = [f for f in package.glob("*/**/*.py") if f.relative_to(package).parts[0] not in others]
    files = [*sorted(files), *sorted(training.glob("peers/*.py")), training / "stages.py"]
    files += [training / "evaluation/oracle.py", training / "learning/positions.py"]
    return b"".join(path.read_bytes() for path in files)
