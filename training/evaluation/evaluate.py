"""`inrc2-hh evaluate` and `ablate`: solvers by instances by seeds, then tables and plots."""

import importlib.util
import math
from pathlib import Path
from typing import cast

from omegaconf import OmegaConf

from inrc2_hh.formats.disk import make_folder, write_whole
from inrc2_hh.formats.outputs import Kind, require_outputs
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.model.ward import Ward
from inrc2_hh.solve.budget import allowance, period_timing
from inrc2_hh.training.config import Evaluate, Solver
from inrc2_hh.training.evaluation.runs import Result, Trial, results_of
from inrc2_hh.training.unused import check_evaluation
from inrc2_hh.training.wards import Problem, months_of, problems, references, size_of

_RESULTS = Kind("a table of runs", ("csv",), r"solver,instance,trial,cost,.*?,solver_version\s")
_SUMMARY = Kind("a summary", ("md",), r"(## Effort \S+\s+)?\| instance ")
_PLOT = Kind("a plot", ("png",), "(?!)")


def main(config: Evaluate) -> None:
    solvers = _contestants(config)
    wards = months_of(config.ward, config.months) if config.months else problems(config.ward)
    check_evaluation(config, solvers, wards.values())
    labels = []
    runs = []
    # Long runs go first, so that the workers finish together.
    for name, instance in sorted(wards.items(), key=lambda named: -math.prod(size_of(named[1]))):
        for seed in config.seeds:
            for effort in config.efforts:
                for label, solver in solvers.items():
                    timeout, work = _budget(config, instance, effort * solver.effort)
                    labels.append((label, effort))
                    runs.append(
                        Trial(
                            name,
                            instance,
                            solver,
                            seed,
                            timeout,
                            work,
                            config.single_weeks,
                            config.judging_draws,
                        )
                    )
    if not config.only:
        _require_nothing_lost(make_folder(config.out))
    results = results_of(runs, Path(config.shared, "runs"), config.jobs)
    if config.only:
        print(
            f"{len(results)} runs are in {config.shared}. Run again without only= for the tables."
        )
    else:
        _report(config, wards, labels, results, config.baseline or next(iter(solvers)))


def _report(
    config: Evaluate,
    wards: dict[str, Problem],
    labels: list[tuple[str, float]],
    results: list[Result],
    baseline: str,
) -> None:
    # A sweep's jobs write no tables, and do not wait for these libraries.
    from inrc2_hh.training.evaluation.comparison import Entry
    from inrc2_hh.training.evaluation.plots import write_plots
    from inrc2_hh.training.evaluation.tables import (
        gap_summary,
        results_csv,
        summary,
        traits_summary,
    )

    out = make_folder(config.out)
    entries = [
        Entry(label, effort, result)
        for (label, effort), result in zip(labels, results, strict=True)
    ]
    order = {name: place for place, name in enumerate(wards)}
    entries.sort(key=lambda entry: order[entry.instance])
    # A blank in the table is read as infinite.
    reference = {name: cost for name, cost in references(config.ward).items() if cost < math.inf}
    column = config.ward.reference
    seconds = config.ward.bound_seconds
    if seconds:
        unknown = {n: w for n, w in wards.items() if isinstance(w, Ward) and n not in reference}
        bounds = [Trial(n, w, Solver(bound=True), 0, seconds, None) for n, w in unknown.items()]
        found = results_of(bounds, Path(config.shared, "runs"), config.jobs)
        reference |= {result["instance"]: result["cost"] for result in found}
        column = column or "lower bound"
    if config.single_weeks:
        reference = {}
    text = summary(entries, baseline, reference, column)
    if config.primal_gap or config.room:
        # A bound is no cost that anybody has reached.
        text += "\n" + gap_summary(entries, baseline, {} if seconds else reference, config.room)
    periods = [ward for ward in wards.values() if isinstance(ward, Ward)]
    if config.traits and periods:
        text += "\n" + traits_summary(periods)
    write_whole(out / "results.csv", results_csv(entries))
    write_whole(out / "summary.md", text)
    write_plots(out, entries, baseline, reference)
    print(f"{text}\nThe tables and plots are in {out}.")


def _require_nothing_lost(out: Path) -> None:
    from inrc2_hh.training.evaluation.plots import PLOTS

    require_outputs([(out / "results.csv", _RESULTS), (out / "summary.md", _SUMMARY)])
    if not (out / "results.csv").exists():  # Plots are known by the table beside them.
        require_outputs((out / f"{name}.png", _PLOT) for name in PLOTS)


def _contestants(config: Evaluate) -> dict[str, Solver]:
    solvers = {
        label: cast(Solver, OmegaConf.to_object(OmegaConf.merge(Solver, settings or {})))
        for label, settings in (config.solvers or {"ours": {}}).items()
    }
    for name in filter(None, (config.baseline, config.only)):
        require_known("solver", name, solvers)
    factors = [config.share, *config.efforts, *(solver.effort for solver in solvers.values())]
    if not config.seeds or not config.efforts or not config.jobs or min(factors) <= 0:
        raise InputError(
            "seeds and efforts must not be empty, and jobs, share and efforts must be positive"
        )
    if config.room and len(set(config.seeds)) < 2:
        raise InputError("room needs two seeds or more: one picks a solver, and another judges it")
    for solver in solvers.values():
        if solver.peer and not importlib.util.find_spec("ortools"):
            raise InputError("the peer needs OR-Tools: install the extra, pip install '.[peer]'")
        if solver.peer and (
            (config.work_per_nurse and not config.seconds)
            or solver.hindsight
            or config.single_weeks
        ):
            raise InputError(
                "the peer runs whole horizons on seconds or a share of the allowance only"
            )
        if solver.hindsight and config.single_weeks:
            raise InputError("hindsight needs whole horizons")
    return {config.only: solvers[config.only]} if config.only else solvers


def _budget(config: Evaluate, problem: Problem, effort: float) -> tuple[float | None, int | None]:
    """The seconds or the work of one search: a week of the competition, or a ward's period."""
    nurses, weeks = size_of(problem)
    if isinstance(problem, Instance):
        weeks = 1
    if config.seconds is not None:
        return config.seconds * effort, None
    if config.work_per_nurse is not None:
        return None, int(config.work_per_nurse * nurses * effort * weeks)
    usual = period_timing(problem).usual_seconds if isinstance(problem, Ward) else allowance(nurses)
    return usual * config.share * effort, None
