"""An evaluation's tables."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from inrc2_hh.formats.grids.table import table_text
from inrc2_hh.inrc2.ranking import rank
from inrc2_hh.model.ward import Ward
from inrc2_hh.training.evaluation.comparison import Entry, geometric_mean, paired_difference, select
from inrc2_hh.training.evaluation.gaps import (
    best_known,
    gaps_by_instance,
    ratio_of_gaps,
    room_among,
)
from inrc2_hh.training.evaluation.traits import traits_of


def results_csv(entries: Sequence[Entry]) -> str:
    """One row a run, as `inrc2-hh rank` reads it."""
    rows = [
        {
            "solver": entry.solver,
            "instance": entry.instance,
            "trial": f"seed {entry.result['seed']} effort {entry.effort:g}",
            "cost": entry.result["cost"],
            "feasible": int(entry.result["feasible"]),
            "seed": entry.result["seed"],
            "effort": entry.effort,
            "cpu_seconds": round(entry.result["cpu_seconds"], 3),
            "solver_version": f"v{entry.result['solver_version']}",
        }
        for entry in entries
    ]
    return table_text([list(rows[0]), *(list(row.values()) for row in rows)])


def summary(
    entries: Sequence[Entry], baseline: str, reference: Mapping[str, float], column: str | None
) -> str:
    """Markdown: for each effort, a table by instance and then one by solver."""
    solvers = list(dict.fromkeys(entry.solver for entry in entries))
    parts = []
    efforts = sorted({entry.effort for entry in entries})
    for effort in efforts:
        runs = {solver: select(entries, solver, effort) for solver in solvers}
        if len(efforts) > 1:
            parts.append(f"## Effort {effort:g}")
        parts += [
            _by_instance(runs, reference, column),
            _by_solver(runs, baseline, reference, column),
        ]
    return "\n\n".join(parts) + "\n"


def gap_summary(
    entries: Sequence[Entry], baseline: str, reference: Mapping[str, float], with_room: bool
) -> str:
    """Markdown: for each effort, the solvers' primal gaps."""
    best = best_known(entries, reference)
    solvers = list(dict.fromkeys(entry.solver for entry in entries))
    parts = []
    for effort in sorted({entry.effort for entry in entries}):
        runs = {solver: select(entries, solver, effort) for solver in solvers}
        parts += [f"## Primal gaps at effort {effort:g}", _by_gap(runs, baseline, best)]
        if len(solvers) > 1:
            parts.append(
                f"A lower gap is better, so a ratio above 1 means that the row beats {baseline}."
            )
        rivals = {n: own for n, own in runs.items() if n != baseline and not _is_oracle(own[0])}
        if with_room and rivals:
            room = room_among(rivals, best)
            rows = [
                ["the best single solver", f"{room.best_single:.4f}"],
                ["each instance's own best", f"{room.own_best:.4f}"],
            ]
            parts.append(_markdown(["picked on the other seeds", "mean gap"], rows))
    return "\n\n".join(parts) + "\n"


def traits_summary(wards: Sequence[Ward]) -> str:
    """Markdown: how each trait is spread over the wards."""
    traits = [traits_of(ward) for ward in wards]
    rows = []
    for name in traits[0]:
        quantiles = np.quantile([each[name] for each in traits], [0.1, 0.5, 0.9], method="nearest")
        rows.append([name, *(f"{value:.0f}" for value in quantiles)])
    return _markdown(["trait", "10%", "median", "90%"], rows) + "\n"


def _is_oracle(entry: Entry) -> bool:
    return bool(entry.result["solver"].get("oracle"))


def _by_gap(runs: Mapping[str, list[Entry]], baseline: str, best: Mapping[str, float]) -> str:
    """The baseline is set against each other solver, since it is the one that is on trial."""
    ours = gaps_by_instance(runs[baseline], best)
    our_means = {name: np.mean(gaps) for name, gaps in ours.items()}
    rows = []
    for solver, own in runs.items():
        theirs = gaps_by_instance(own, best)
        row = [solver, f"{np.mean(list(theirs.values())):.4f}", "", "", ""]
        if solver != baseline:
            mean, low, high = (_number(value, ".2f") for value in ratio_of_gaps(ours, theirs))
            their_means = {name: np.mean(gaps) for name, gaps in theirs.items()}
            excesses = {name: our_means[name] - their_means[name] for name in ours}
            lower = sum(excess < 0 for excess in excesses.values())
            higher = sum(excess > 0 for excess in excesses.values())
            worst = max(excesses, key=excesses.__getitem__)
            row[2] = f"{mean} ({low} to {high})"
            row[3] = f"{lower}, {higher}"
            if higher:
                row[4] = f"{worst}: {our_means[worst]:.3f} against {their_means[worst]:.3f}"
        rows.append(row)
    header = ["solver", "mean gap", f"{baseline} / it (95%)"]
    header += [f"{baseline} is lower, higher on", f"{baseline}'s worst"]
    return _markdown(header, rows)


def _by_instance(
    runs: Mapping[str, list[Entry]], reference: Mapping[str, float], column: str | None
) -> str:
    header = ["instance"]
    if reference:
        header.append(column or "")
    for solver in runs:
        header.append(solver)
        if reference:
            header.append("ratio")
    rows = []
    for instance in dict.fromkeys(entry.instance for entry in next(iter(runs.values()))):
        known = reference.get(instance, math.nan)
        row = [instance]
        if reference:
            row.append(_number(known, ".0f"))
        for own in runs.values():
            costs = [entry.cost for entry in own if entry.instance == instance]
            feasible = [cost for cost in costs if math.isfinite(cost)]
            mean = float(np.mean(feasible)) if feasible else math.nan
            cell = _number(mean, ".0f")
            if len(feasible) > 1:
                cell += f" ± {np.std(feasible, ddof=1):.0f}"
            if len(feasible) < len(costs):
                cell += f" ({len(costs) - len(feasible)} infeasible)"
            row.append(cell)
            if reference:
                row.append(_number(max(mean, 1) / max(known, 1), ".3f"))
        rows.append(row)
    return _markdown(header, rows)


def _by_solver(
    runs: Mapping[str, list[Entry]],
    baseline: str,
    reference: Mapping[str, float],
    column: str | None,
) -> str:
    ranks = rank(
        {
            (e.solver, e.instance, str(e.result["seed"])): e.cost
            for own in runs.values()
            for e in own
        }
    ).means
    results = [entry.result for own in runs.values() for entry in own]
    extras = dict.fromkeys(name for result in results for name in result.get("extras", ()))
    rows = []
    for solver, own in runs.items():
        row = {
            "solver": solver,
            "runs": str(len(own)),
            "geometric mean cost": _number(geometric_mean(e.cost for e in own), ".1f"),
        }
        if reference:
            pairs = [
                (e.cost, reference[e.instance])
                for e in own
                if math.isfinite(e.cost + reference.get(e.instance, math.inf))
            ]
            logs = [math.log(max(cost, 1) / max(known, 1)) for cost, known in pairs]
            row[f"ratio to {column}"] = _number(
                math.exp(np.mean(logs)) if logs else math.nan, ".3f"
            )
            row["spread"] = _number(
                float(np.std(logs, ddof=1)) if len(logs) > 1 else math.nan, ".3f"
            )
        if len(runs) > 1:
            change = paired_difference(own, runs[baseline])
            interval = f"{_number(change.low, '+.2f')} to {_number(change.high, '+.2f')}"
            against = "" if solver == baseline else f"{_number(change.mean, '+.2f')} ({interval})"
            row[f"% against {baseline} (95%)"] = against
            row["mean rank"] = f"{float(ranks[solver]):.2f}"
        for name in extras:
            values = [e.result["extras"][name] for e in own if name in e.result.get("extras", ())]
            row[f"mean {name}"] = f"{np.mean(values):.1f}" if values else ""
        row["infeasible"] = str(sum(not e.result["feasible"] for e in own))
        row["cut by the clock"] = str(sum(any(e.result["cuts"]) for e in own))
        row["CPU s"] = f"{sum(e.result['cpu_seconds'] for e in own):.1f}"
        rows.append(row)
    return _markdown(list(rows[0]), [list(row.values()) for row in rows])


def _number(value: float, style: str) -> str:
    return format(value, style) if math.isfinite(value) else "n/a"


def _markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(3, *map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
