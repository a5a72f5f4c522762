"""What another duty in one cell would break, and who can stand in for a nurse who is sick."""

from collections.abc import Hashable

from inrc2_hh.model.breach import Breach
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.scorer import cover_breaches
from inrc2_hh.wards.drafts.checking import in_words
from inrc2_hh.wards.drafts.grid import Grid
from inrc2_hh.wards.drafts.results import OtherDuty, StandIn, StandIns
from inrc2_hh.wards.files.codes import OFF, SICK
from inrc2_hh.wards.files.roster_table import NurseDay
from inrc2_hh.wards.stand_ins import Choice


def other_duties(grid: Grid, cell: NurseDay) -> list[OtherDuty]:
    """Each shift and a day off, but for the cell's own. Only what the cell touches is scored."""
    ward = grid.ward
    judge = grid.scorer.judge
    nurse, day = cell
    duties = grid.rota().duties
    rest = [duty for duty in duties if (duty.nurse, duty.day) != cell]
    demand = {key: asked for key, asked in grid.scorer.demand.items() if key[0] == day}

    def breaches_of(rota: Rota) -> list[Breach]:
        rows = rota.rows(ward)
        found = judge.row(ward.nurse_index[nurse], rows[nurse])
        found += cover_breaches(ward, demand, [duty for duty in rota.duties if duty.day == day])
        for touched in judge.days_touched_by(day):
            found += judge.day(touched, list(rows.values()))
        return found

    now = breaches_of(Rota(duties))
    others = []
    for shift in (*ward.shift_index, None):
        if (shift or OFF) == grid.word(cell):
            continue
        own = [Duty(nurse, day, shift)] if shift else []
        then = breaches_of(Rota((*rest, *own)))
        cost = sum(breach.cost for breach in then) - sum(breach.cost for breach in now)
        breaks = in_words(ward, _worse(then, now))
        mends = in_words(ward, _worse(now, then))
        others.append(OtherDuty(shift or OFF, cost, breaks, mends))
    return others


def _worse(breaches: list[Breach], others: list[Breach]) -> list[Breach]:
    """Those that the others lack, or have to a lesser amount."""

    def place(breach: Breach) -> Hashable:
        cover = None if breach.nurse else (breach.shift, breach.skill)
        return id(breach.rule), breach.nurse, breach.days, cover

    amounts = {place(breach): breach.amount for breach in others}
    return [breach for breach in breaches if breach.amount > amounts.get(place(breach), 0)]


def stand_ins(grid: Grid, cell: NurseDay) -> StandIns:
    advice = grid.opened().stand_ins(*cell)

    def stand_in(choice: Choice) -> StandIn:
        changes = [grid.change(cell, SICK)]
        changes += [grid.change((each.nurse, each.day), each.new or OFF) for each in choice.changes]
        breaks = in_words(grid.ward, [*choice.breaches, *choice.inevitable])
        return StandIn(changes, choice.cost, breaks)

    choices = list(map(stand_in, advice.choices))
    return StandIns(choices, list(map(stand_in, advice.others)), stand_in(advice.without))
