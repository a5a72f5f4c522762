"""An evaluation's plots."""

import io
import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator

from inrc2_hh.engine.heuristics import METHOD_NAMES
from inrc2_hh.engine.levers import LEVERS
from inrc2_hh.formats.disk import write_whole
from inrc2_hh.training.evaluation.comparison import Entry, geometric_mean, paired_difference, select

PLOTS = "costs", "time", "differences", "picks", "levers", "methods"
_MOST_TIMELINES = 12  # instances
_MOST_LINES = 30  # for one solver in one panel
_LARGEST_DIFFERENCE = 300  # percent; one wide interval would otherwise hide all the others
_MARKERS = "osD^vP*Xh<>"


def write_plots(
    folder: Path, entries: Sequence[Entry], baseline: str, reference: Mapping[str, float]
) -> None:
    solvers = list(dict.fromkeys(entry.solver for entry in entries))
    efforts = sorted({entry.effort for entry in entries})
    with rc_context({"text.parse_math": False, "axes.grid": True, "grid.alpha": 0.3}):
        figures = {
            "costs": _costs(entries, solvers, efforts[-1], reference),
            "time": _time(entries, solvers, efforts, reference),
        }
        if len(solvers) > 1:
            figures["differences"] = _differences(entries, solvers, efforts, baseline)
        picking = [s for s in solvers if any(e.result["picks"] for e in entries if e.solver == s)]
        if picking:
            figures["picks"] = _picks(entries, picking)
        steered = [e for e in entries if e.effort == efforts[-1] and e.result["picks"]]
        if steered:
            figures["levers"] = _levers(steered, picking)
        timelines = [e for e in entries if e.effort == efforts[-1] and e.result.get("methods")]
        if timelines:
            figures["methods"] = _methods(timelines)
        for name, figure in figures.items():
            image = io.BytesIO()
            figure.savefig(image, format="png", dpi=110)
            write_whole(folder / f"{name}.png", image.getvalue())


def _costs(
    entries: Sequence[Entry], solvers: list[str], effort: float, reference: Mapping[str, float]
) -> Figure:
    names = list(dict.fromkeys(entry.instance for entry in entries))
    figure = Figure((9, 1.5 + 0.2 * len(names)), layout="constrained")
    axes = figure.subplots()
    for number, solver in enumerate(solvers):
        own = select(entries, solver, effort)
        costs = [e.cost for e in own]
        if reference:  # As in the geometric mean, a cost below 1 counts as 1.
            costs = [max(e.cost, 1) / max(reference.get(e.instance, np.nan), 1) for e in own]
        axes.scatter(
            costs,
            [names.index(e.instance) for e in own],
            18,
            marker=_MARKERS[number % len(_MARKERS)],
            label=solver,
        )
    axes.set_yticks(range(len(names)), names, fontsize=8)
    axes.set(xlabel="cost / reference" if reference else "cost", ylim=(len(names), -1))
    if any(entry.effort != effort for entry in entries):
        axes.set_title(f"at effort {effort:g}")
    figure.legend(loc="outside right upper")
    return figure


def _time(
    entries: Sequence[Entry],
    solvers: list[str],
    efforts: list[float],
    reference: Mapping[str, float],
) -> Figure:
    """Only instances on which every run is feasible, or the points would not be comparable."""
    figure = Figure((8, 4.5), layout="constrained")
    axes = figure.subplots()
    failed = {entry.instance for entry in entries if not entry.result["feasible"]}
    kept = [entry for entry in entries if entry.instance not in failed] or entries
    names = {entry.instance for entry in kept}
    is_relative = names <= reference.keys()
    unit = geometric_mean(reference[name] for name in names) if is_relative else 1
    for number, solver in enumerate(solvers):
        groups = [select(kept, solver, effort) for effort in efforts]
        seconds = [np.mean([e.result["cpu_seconds"] for e in group]) for group in groups]
        costs = [geometric_mean(e.cost for e in group) / unit for group in groups]
        axes.plot(seconds, costs, marker=_MARKERS[number % len(_MARKERS)], label=solver)
    cost = "cost / reference" if is_relative else "cost"
    axes.set(xlabel="mean CPU seconds a run", ylabel=f"{cost}, geometric mean")
    if failed - names:
        axes.set_title(f"without the {len(failed)} instances that had an infeasible run")
    if len(efforts) > 1:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
    figure.legend(loc="outside right upper")
    return figure


def _levers(entries: Sequence[Entry], solvers: list[str]) -> Figure:
    """A panel for each lever and a line for each run, so that wards can be told apart."""
    columns = 5
    rows = math.ceil(len(LEVERS) / columns)
    figure = Figure((1.5 + 2.3 * columns, 2.1 * rows), layout="constrained")
    for place, lever in enumerate(LEVERS, 1):
        axes = figure.add_subplot(rows, columns, place)
        for number, solver in enumerate(solvers):
            own = [e.result["levers"][lever] for e in entries if e.solver == solver]
            factors = np.array(own[:: len(own) // _MOST_LINES + 1]).T
            spent = (np.arange(len(factors)) + 0.5) / len(factors)
            axes.plot(spent, factors, f"C{number}", alpha=0.6, linewidth=0.9)[0].set_label(solver)
        axes.set_yscale("log", base=2)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.set(title=lever, ylim=(1 / 20, 20))
    figure.supxlabel("share of the budget spent")
    figure.supylabel("factor on the tuning numbers")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right upper")
    return figure


def _methods(entries: Sequence[Entry]) -> Figure:
    """A panel for each of the first instances, and in it a bar for each run."""
    names = list(dict.fromkeys(entry.instance for entry in entries))[:_MOST_TIMELINES]
    shown = [entry for entry in entries if entry.instance in names]
    figure = Figure((9, 0.8 + 0.45 * len(names) + 0.2 * len(shown)), layout="constrained")
    panels = figure.subplots(len(names), sharex=True, squeeze=False)[:, 0]
    colours = {method: f"C{number}" for number, method in enumerate(METHOD_NAMES)}
    for name, axes in zip(names, panels, strict=True):
        runs = sorted((e for e in shown if e.instance == name), key=lambda entry: entry.solver)
        for place, entry in enumerate(runs):
            for (start, method), (end, _) in pairwise(entry.result["methods"]):
                style = {"color": colours[method], "edgecolor": "white", "linewidth": 0.3}
                axes.barh(place, end - start, left=start, **style)
            cost = f"{entry.cost:.0f}" if entry.result["feasible"] else "none"
            axes.text(1.01, place, cost, verticalalignment="center", fontsize=8)
        labels = [f"{entry.solver}, seed {entry.result['seed']}" for entry in runs]
        axes.set_yticks(range(len(runs)), labels, fontsize=8)
        axes.set_title(name, loc="left", fontsize=10)
        axes.set(xlim=(0, 1.08), ylim=(len(runs) - 0.5, -0.5))
        axes.grid(False)
    panels[-1].set_xlabel("share of the budget spent (blank: the first roster), and the final cost")
    keys = [Patch(color=colour, label=method) for method, colour in colours.items()]
    figure.legend(handles=keys, loc="outside right upper")
    return figure


def _differences(
    entries: Sequence[Entry], solvers: list[str], efforts: list[float], baseline: str
) -> Figure:
    rows = [(solver, effort) for effort in efforts for solver in solvers if solver != baseline]
    figure = Figure((8, 1.2 + 0.3 * len(rows)), layout="constrained")
    axes = figure.subplots()
    for place, (solver, effort) in enumerate(rows):
        change = paired_difference(
            select(entries, solver, effort), select(entries, baseline, effort)
        )
        axes.errorbar(
            change.mean,
            place,
            xerr=[[change.mean - change.low], [change.high - change.mean]],
            fmt="ko",
            capsize=3,
        )
    axes.axvline(0, color="grey")
    axes.set_xlim(right=min(axes.get_xlim()[1], _LARGEST_DIFFERENCE))
    axes.set_xlim(left=max(axes.get_xlim()[0], -100))
    axes.set_yticks(
        range(len(rows)), [f"{s}, effort {e:g}" if len(efforts) > 1 else s for s, e in rows]
    )
    axes.set(xlabel=f"cost against {baseline}, % (95% interval)", ylim=(len(rows), -1))
    return figure


def _picks(entries: Sequence[Entry], solvers: list[str]) -> Figure:
    heuristics = sorted({name for entry in entries for name in entry.result["picks"]})
    columns = min(len(solvers), 3)
    rows = math.ceil(len(solvers) / columns)
    figure = Figure((2 + 3.4 * columns, 2.8 * rows), layout="constrained")
    for number, solver in enumerate(solvers):
        own = [entry.result for entry in entries if entry.solver == solver]
        temperatures = np.mean([result["temperatures"] for result in own], axis=0)
        none = [0] * len(temperatures)
        counts = np.array(
            [np.sum([r["picks"].get(name, none) for r in own], axis=0) for name in heuristics]
        )
        spent = (np.arange(len(none)) + 0.5) / len(none)
        axes = figure.add_subplot(rows, columns, number + 1)
        axes.stackplot(spent, counts / np.maximum(counts.sum(axis=0), 1), labels=heuristics)
        axes.set(
            title=solver, xlabel="share of the budget spent", ylabel="share of picks", ylim=(0, 1)
        )
        heat = axes.twinx()
        heat.plot(spent, temperatures, "k--")
        heat.set(ylabel="temperature (dashed)", ylim=(0, None))
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(), loc="outside right upper", reverse=True
    )
    return figure
