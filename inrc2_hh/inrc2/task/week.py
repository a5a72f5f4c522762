"""The competition's week as a task: the known weeks, the lookahead, and perhaps an amendment."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from inrc2_hh.engine.arrays import copied
from inrc2_hh.engine.window import Window
from inrc2_hh.inrc2.lookahead.correction import Correction, situation
from inrc2_hh.inrc2.lookahead.memory import Memory
from inrc2_hh.inrc2.lookahead.outlook import MAX_FUTURES, MAX_WINDOW, Outlook, look_ahead
from inrc2_hh.inrc2.lookahead.stored_parameters import load_parameters
from inrc2_hh.inrc2.lookahead.stored_value import load_value
from inrc2_hh.inrc2.records.amendment import Amendment
from inrc2_hh.inrc2.records.checks import check_weeks
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.roster import Assignment, Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.task import amending
from inrc2_hh.inrc2.task.week_layout import lay_out, opened
from inrc2_hh.model.errors import InputError, require_count, require_type
from inrc2_hh.settings.numbers import Candidates, Numbers
from inrc2_hh.settings.options import Settings
from inrc2_hh.stored.tuning import numbers_for

# An update of the multipliers takes about as much work as this many rows of a week.
_UPDATE_OVERHEAD = 20


class WeekTask:
    """An outlook, laid out. `of` makes one from the problem and the settings."""

    heat = 1.0
    is_whole_period = False

    def __init__(
        self,
        outlook: Outlook,
        work: int = 1,
        numbers: Numbers = Numbers(),  # noqa: B008
        has_multipliers: bool = True,
        amendment: Amendment | None = None,
    ) -> None:
        self.outlook = amending.open_demand(outlook, amendment) if amendment else outlook
        self.work = work
        self.numbers = numbers
        self.has_multipliers = has_multipliers
        self._whole = outlook
        self._amendment = amendment
        scenario = outlook.scenario
        self.nurses: Sequence[str] = list(scenario.nurse_index)
        self.shifts: Sequence[str] = list(scenario.shift_index)
        self.weeks: float = outlook.weeks
        self.forecast_share = 1 - 7 * len(outlook.known) / outlook.days
        beyond = scenario.weeks - outlook.history.week - outlook.weeks
        self.horizon_share = beyond / scenario.weeks
        self._blank = lay_out(self.outlook, numbers)
        self._first_rows = np.zeros((len(self.nurses), outlook.days), np.int8)
        if amendment:
            amending.anchor(self._blank, scenario, amendment)
            held = amending.held_weeks(scenario, amendment)
            duties = [amending.pinned_duties(outlook, amendment)]
            duties += [amending.duties_of(scenario, week) for week in held]
            self._first_rows[:, : 7 * len(duties)] = np.hstack(duties)

    def __setstate__(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields, _blank=copied(fields["_blank"]))

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        history: History,
        known: Sequence[Week],
        memory: Memory | None,
        work: int,
        settings: Settings,
        amendment: Amendment | None = None,
        correction: Correction | None = None,
    ) -> "WeekTask":
        require_type("the memory", memory, Memory, None)
        check_weeks(scenario, history, known, whole=False)
        require_count("the number of weeks planned at once", len(known), 1, MAX_WINDOW)
        require_count("the work", work, 1, 2**62)
        numbers = numbers_for(settings)
        futures = futures_for(work // len(scenario.nurses), settings, numbers.candidates)
        held = 0
        if amendment:
            amendment.check(scenario, history)
            futures = 1
            held = len(amending.held_weeks(scenario, amendment))
            scenario, history = amending.with_far_weeks_counted(scenario, history, amendment)
        outlook = outlook_for(scenario, history, known, memory, settings, futures, held)
        if settings.value_checkpoint and not correction:
            if amendment or len(known) > 1:
                raise InputError("value_checkpoint serves only one week that is planned afresh")
            network = load_value(settings.value_checkpoint)
            seen = situation(scenario, history, known[0], memory)._asdict()
            inputs = np.array([seen[name] for name in network.observations], np.float32)
            correction = Correction.of_action(network.outputs(inputs))
        if correction:
            outlook = outlook.corrected(correction)
        return cls(outlook, work, numbers, settings.cover_prices, amendment)

    def update_interval(self, window: Window) -> int:
        rows = len(self.nurses) * window.days // 7
        return self.numbers.lagrangian.interval * (rows + _UPDATE_OVERHEAD)

    def with_numbers(self, numbers: Numbers) -> "WeekTask":
        return WeekTask(self._whole, self.work, numbers, self.has_multipliers, self._amendment)

    def open(self, seed: int = 0, draw: int = 0) -> Window:
        return Window(opened(self._blank, self.outlook.redrawn(draw), seed), self._first_rows)

    def duties(self, rosters: Sequence[Roster]) -> np.ndarray:
        require_count("the number of rosters", len(rosters), 1, self.outlook.weeks)
        return np.hstack([amending.duties_of(self.outlook.scenario, week) for week in rosters])

    def held_duties(self, rosters: Sequence[Roster]) -> np.ndarray:
        duties = self.duties(rosters)
        names = [None, *self.shifts]
        for nurse, row in zip(self.nurses, duties.tolist(), strict=True):
            shifts = [self.outlook.history.of[nurse].last_shift, *(names[duty] for duty in row)]
            if not all(map(self.outlook.scenario.may_follow, shifts, shifts[1:])):
                raise InputError(f"the duties of {nurse} cannot be held: a succession is forbidden")
        return duties

    def rosters(self, window: Window, rows: np.ndarray) -> list[Roster]:
        scenario = self.outlook.scenario
        nurses = window.state.nurses
        unclaimed = window.placed(rows)
        weeks: list[list[Assignment]] = [[] for _ in self.outlook.known]
        for nurse, day in np.argwhere(rows[:, : 7 * len(weeks)]).tolist():
            if not nurses["settled"][nurse] >> day & 1:
                places = unclaimed[day, rows[nurse, day], nurses["group"][nurse]]
                column = places.argmax()
                places[column] -= 1
                shift = self.shifts[rows[nurse, day] - 1]
                skill = scenario.skills[column]
                weeks[day // 7].append(Assignment(self.nurses[nurse], day % 7, shift, skill))
        first = self.outlook.history.week
        rosters = [Roster(scenario.name, first + at, tuple(week)) for at, week in enumerate(weeks)]
        if self._amendment:
            rosters[0] = amending.with_old_skills(self.outlook, self._amendment, rosters[0])
        return rosters


def futures_for(work_per_nurse: int, settings: Settings, numbers: Candidates) -> int:
    if settings.futures is not None:
        require_count("the number of futures", settings.futures, 1, MAX_FUTURES)
        return settings.futures
    if not settings.cover_prices:  # Without them the search is far too slow for a forked row.
        return 1
    if work_per_nurse >= numbers.eight_futures:
        return MAX_FUTURES
    return 4 if work_per_nurse >= numbers.four_futures else 1


def outlook_for(
    scenario: Scenario,
    history: History,
    known: Sequence[Week],
    memory: Memory | None,
    settings: Settings,
    futures: int = 1,
    held: int = 0,
) -> Outlook:
    """The window that the settings ask for."""
    require_count("the lookahead", settings.lookahead, most=MAX_WINDOW - 1)
    return look_ahead(
        scenario,
        history,
        known,
        memory,
        load_parameters(settings.lookahead_checkpoint),
        settings.lookahead,
        settings.learned_forecast,
        settings.learned_end_value,
        futures,
        held,
    )
