"""Planning and mending a draft. Each gives a proposal, and enters nothing."""

from collections.abc import Collection
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.rota import Rota, away_on
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.wards.drafts.checking import musts_among
from inrc2_hh.wards.drafts.clashes import clashes_of
from inrc2_hh.wards.drafts.comparing import compared
from inrc2_hh.wards.drafts.grid import Grid
from inrc2_hh.wards.drafts.opened import Opened, Words
from inrc2_hh.wards.drafts.results import Proposal, RosterCell
from inrc2_hh.wards.drafts.tables import EditedTables
from inrc2_hh.wards.files.codes import LEAVE, OFF, SICK
from inrc2_hh.wards.files.roster_table import NurseDay

if TYPE_CHECKING:
    from inrc2_hh.solve.jobs import PlanResult
    from inrc2_hh.solve.progress import Progress


class Search:
    """A search over the `free` cells of a draft. Its `pins` go into each proposal."""

    def __init__(self, grid: Grid, free: Collection[NurseDay]) -> None:
        self._grid = grid
        self._free = free
        self.pins: list[RosterCell] = []

    def cleared(self) -> Opened:
        return self._grid.opened(dict.fromkeys(self._free, ""))

    def score(self, rota: Rota) -> WardScore:
        """As it will be once the roster is entered."""
        return self._grid.scorer.score(self._grid.rota(self._words(rota)))

    def proposal(self, rota: Rota) -> Proposal:
        changes = [self._grid.change(cell, word) for cell, word in self._words(rota).items()]
        score = self.score(rota)
        gap = 0 if score.feasible and not score.cost else None  # No cost is below zero.
        return Proposal(changes, score.cost, musts_among(score.violations), gap, self.pins)

    def outcome(self, tables: EditedTables, file: Opened, result: "PlanResult") -> Proposal:
        proposal = self.proposal(result.rota)
        if proposal.musts_broken:
            clashes = clashes_of(tables, file, result.rota, result.explanation)
            return replace(proposal, explanation=result.explanation, clashes=clashes)
        if result.is_optimal:
            return replace(proposal, gap=0)
        # A bound of nothing says no more than the cost does.
        if not result.lower_bound or not result.score.feasible:
            return proposal
        gap = result.score.cost - result.lower_bound
        if gap >= proposal.cost:  # The days that look ahead have all of the bound.
            return proposal
        return replace(proposal, gap=gap)

    def showing_proposals(self, options: dict[str, Any]) -> dict[str, Any]:
        """The options, with an `on_progress` whose `best` gives a proposal."""
        on_progress = options.get("on_progress")
        if on_progress is None:
            return options

        def show(progress: "Progress") -> Any:
            return on_progress(replace(progress, best=lambda: self.proposal(progress.best())))

        return {**options, "on_progress": show}

    def _words(self, rota: Rota) -> Words:
        """For the cells that change, in order of day."""
        grid = self._grid
        rows = rota.rows(grid.ward)
        words = {}
        for cell in sorted(self._free, key=lambda cell: cell[1]):
            nurse, day = cell
            # Leave stays out of the cell, so that it can still be moved in its own table.
            word = rows[nurse][day] or (OFF if _is_there(grid, cell) else "")
            if word != grid.word(cell) and (word or grid.word(cell) != OFF):
                words[cell] = word
        return words


def _is_there(grid: Grid, cell: NurseDay) -> bool:
    """Whether the nurse is employed and not absent, whatever the cell says."""
    nurse, day = cell
    ward = grid.ward
    is_employed = day in ward.employed(ward.staff[ward.nurse_index[nurse]])
    return is_employed and away_on(ward, nurse, day) == OFF


def require_planned(grid: Grid) -> None:
    if not grid.is_planned:
        raise InputError("this period has no roster yet: plan it as a whole first")


def unpinned(grid: Grid, cells: Collection[NurseDay]) -> list[NurseDay]:
    """Those that a search may decide: the empty ones, and others unless pinned or absent."""
    free = [cell for cell in cells if cell not in grid.pins or not grid.word(cell)]
    free = [cell for cell in free if grid.word(cell) not in (LEAVE, SICK)]
    if not any(grid.shown(cell) not in (None, LEAVE, SICK) for cell in free):
        raise InputError("there is nothing to plan: each of these cells is pinned, leave or sick")
    return free


def plan(
    tables: EditedTables, grid: Grid, chosen: Collection[NurseDay] | None, options: dict[str, Any]
) -> Proposal:
    kept: dict[NurseDay, None] = {}
    if chosen is not None:
        require_planned(grid)
        search = Search(grid, unpinned(grid, chosen))
        # An empty cell outside the choice counts as a day off, as it is shown.
        kept = dict.fromkeys(set(grid.gaps) - set(chosen))
    elif grid.gaps:
        search = Search(grid, [cell for cell in grid.cells() if not grid.word(cell)])
        if not grid.is_planned:
            filled = filter(grid.word, grid.open_cells)
            search.pins = [RosterCell(nurse, grid.ward.date(day)) for nurse, day in filled]
    else:
        search = Search(grid, unpinned(grid, grid.cells()))
    if grid.is_planned:
        options = {"start": grid.rota(), **options}
    file = search.cleared()
    result = file.plan(pins=kept, **search.showing_proposals(options))
    return search.outcome(tables, file, result)


def mend(tables: EditedTables, grid: Grid, since: int, options: dict[str, Any]) -> Proposal:
    require_planned(grid)
    later = [cell for cell in grid.cells() if cell[1] >= since]
    pins = {}
    for cell in grid.pins.intersection(later):
        if grid.word(cell) and _is_there(grid, cell):
            pins[cell] = grid.word(cell) if grid.word(cell) in grid.ward.shift_index else None
    free = [cell for cell in later if cell not in pins and grid.word(cell) not in (LEAVE, SICK)]
    search = Search(grid, free)
    file = grid.opened()
    result = file.mend(since, pins=pins, **search.showing_proposals(options))
    # A bound of this search would count the cost of the changes too.
    proposal = search.outcome(tables, file, replace(result, lower_bound=None, is_optimal=False))
    own = grid.scorer.score(grid.rota())
    return compared(proposal, grid.ward, search.score(result.rota), own)
