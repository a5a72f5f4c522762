"""Rank solvers by the competition's adjudication procedure.

The CSV has the columns solver, instance, cost and, optionally, trial and feasible. An empty cost
or the word "infeasible" ranks last, as does a missing run.
"""

import json
import logging
from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import path
from inrc2_hh.inrc2.files.costs import read_costs
from inrc2_hh.inrc2.ranking import FINALISTS, rank

log = logging.getLogger(__name__)

EXAMPLE = "runs/quick/results.csv"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("results", type=path, help="a CSV file, or a folder that evaluate wrote")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: Namespace) -> int:
    costs = read_costs(args.results / "results.csv" if args.results.is_dir() else args.results)
    ranking = rank(costs)
    # A misspelt name looks like a solver with missing runs, so they are never passed over.
    for solver in ranking.means:
        missing = sum((solver, instance, trial) not in costs for instance, trial in ranking.heats)
        if missing:
            log.warning(
                "%s lacks %d of %d runs, which rank last.", solver, missing, len(ranking.heats)
            )
    finalists = ranking.best(FINALISTS)
    leaders = ranking.best(1)
    if args.json:
        winner = leaders[0] if len(leaders) == 1 else None
        outcome = {"heats": ranking.heats, "ranks": ranking.ranks, "mean_ranks": ranking.means}
        print(
            json.dumps(
                {"version": 1, **outcome, "finalists": finalists, "winner": winner}, default=float
            )
        )
        return 0
    rows = [["", *ranking.means]]
    for at, (instance, trial) in enumerate(ranking.heats):
        label = f"{instance}, trial {trial}" if trial else instance
        rows.append([label, *(f"{float(ranking.ranks[solver][at]):g}" for solver in ranking.means)])
    rows.append(["Mean rank", *(f"{float(mean):.2f}" for mean in ranking.means.values())])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *cells in rows:
        print(label.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")
    print(f"\nFinalists: {', '.join(finalists)}")
    if len(leaders) == 1:
        print(f"Winner: {leaders[0]}")
    else:
        print(f"No winner: {', '.join(leaders)} are tied, so every instance needs another trial.")
    return 0
