"""What the methods share in an episode: the search, what they have learned, and their work."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import copied
from inrc2_hh.engine.columns.branching import Tree
from inrc2_hh.engine.columns.part import ROUNDING, Part
from inrc2_hh.engine.columns.pool import Columns
from inrc2_hh.engine.columns.proximal import Proximal
from inrc2_hh.engine.meter import Meter, OutOfWork
from inrc2_hh.engine.pricing.pricer import Pricer, new_memory
from inrc2_hh.engine.round import Round
from inrc2_hh.engine.rows.tables.layout import BARRED
from inrc2_hh.engine.search import Search
from inrc2_hh.engine.state import held_cells
from inrc2_hh.engine.tasks.period import PeriodTask

if TYPE_CHECKING:
    from inrc2_hh.engine.exact.window import WindowSolver

# In the master, a nurse whom hard cover lacks costs this many times the heaviest weight, and all
# that the best roster costs.
_HARD_FACTOR = 100
# The best roster's rows start with this share, where the root has others to offer.
_PRESENT_SHARE = 1e-3
# After this share of the work, the least bad roster is improved in cost too.
_WANDERING = 0.85
# A method can do nothing with less work, and even a step that does nothing takes some.
_LEAST_LIMIT = 20_000_000
_WORK_PER_STEP = 1_000_000
# The first round takes no more work than this for each nurse, day and shift.
_MOST_SCOUTING = 450_000
# Pricing is timed on so many nurses, with this much work at most, and only if the episode might
# afford so many passes.
_TIMED_NURSES = 3
_MOST_TIMING = 200_000_000
_PASSES_WORTH_TIMING = 30
_LEAST_PASS = 2_000_000
_DAYS_OF_A_MONTH = 31
# What is left of a method's record of success after each further step.
_FADE = 0.7


class Root(NamedTuple):
    """The linear relaxation of the whole ward, as far as it has been solved."""

    columns: Columns
    shares: np.ndarray  # by column
    multipliers: np.ndarray  # on cover, in the task's units
    estimate: float  # of its cost
    level: int  # of effort, at which pricing goes on
    passes: int  # of pricing so far


@dataclass
class Record:
    """How a method has done."""

    steps: int = 0
    work: int = 0
    success: float = 0.0  # recent steps that gave a better roster or bound, with older ones fading
    gain: float = 0.0  # the fall in the log of the gap that they gave, likewise
    idle: int = 0  # its work since the best roster was found
    cells: float = 0.0  # that it sets free next
    is_finished: bool = False  # so that it has nothing more to give

    def note(self, is_success: bool) -> None:
        self.success = _FADE * self.success + (1 - _FADE) * is_success


@dataclass
class Proof:
    """No feasible roster costs less than `bound`, in the task's units."""

    bound: int = 0
    tree: Tree | None = None
    rowless: set[int] = field(default_factory=set)  # nurses whose own hard rules cannot all hold
    misses_cover: bool = False  # if even the relaxation misses hard cover

    @property
    def is_infeasible(self) -> bool:
        return self.misses_cover or bool(self.rowless)

    def note_rowless(self, part: Part) -> list[int]:
        """Returns the part's nurses for whom no row is known, which a master cannot take."""
        rowless = part.rowless()
        self.rowless |= {nurse for nurse, is_proven in rowless.items() if is_proven}
        return list(rowless)

    def raise_to(self, bound: float) -> None:
        if math.isfinite(bound):
            self.bound = max(self.bound, math.ceil(bound - ROUNDING))


class Portfolio:
    """The episode begins with a quick round, which shows how long a sweep takes.

    `is_interrupted` is asked often during a method's step. If it says so, the episode ends there.
    """

    def __init__(self, search: Search, task: PeriodTask, seed: int) -> None:
        self.search = search
        self.task = task
        self.work = search.work_left
        self.rng = np.random.default_rng(seed)
        self.records: dict[str, Record] = defaultdict(Record)
        self.root: Root | None = None
        self.proof = Proof()
        self.is_interrupted: Callable[[], bool] = bool
        self.was_interrupted = False
        self._wandering: tuple[int, np.ndarray] | None = None  # violations, and rows
        self._timed_pass: int | None = None
        self._step_work = min(_WORK_PER_STEP, 1 + self.work // 20)
        self._memory = new_memory(search.window.state.rows.tables, task.counts_before())
        most = _MOST_SCOUTING * search.best_rows.size * len(task.shifts)
        scouting = min(int(task.numbers.period.scouting * self.work), most)
        search.begin_round(Round(max(scouting, 1)))

    def __getstate__(self) -> dict[str, Any]:
        scratch = "pricer", "window_solver"
        kept = {name: value for name, value in vars(self).items() if name not in scratch}
        return kept | {"is_interrupted": bool}

    def __setstate__(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields)
        self._memory = copied(self._memory)

    @cached_property
    def pricer(self) -> Pricer:
        return Pricer(self.search.window.state)

    @cached_property
    def window_solver(self) -> "WindowSolver":
        from inrc2_hh.engine.exact.window import WindowSolver  # It is slow to import.

        return WindowSolver(self.task.ward)

    @property
    def sweep(self) -> int:
        """The work of planning each row once."""
        return self.task.work_of_a_sweep(self.search.window)

    @property
    def pricing_pass(self) -> int:
        """The work of pricing each nurse once. Until that is timed, about the least it can be."""
        return max(self._timed_pass or self.sweep, _LEAST_PASS)

    def time_pricing(self) -> None:
        """Price a few nurses, once in an episode. On a large ward one pass could take all of it."""
        is_worth_it = self.search.work_left >= _PASSES_WORTH_TIMING * self.pricing_pass
        if self._timed_pass is not None or not is_worth_it:
            return
        window = self.search.window
        present = window.rows()
        staff = len(present)
        nurses = np.unique(np.linspace(0, staff - 1, _TIMED_NURSES).astype(int))
        # This is part of a step of moves, which a replay could not end halfway. So no stop ends it.
        meter = Meter(min(_MOST_TIMING, self.search.work_left // 10))
        spent_before = 0
        with suppress(OutOfWork):
            part = self.part(nurses, self.open_duties()[nurses], meter)
            duals = part.linking.duals_from(window.multipliers / self.task.scale)
            spent_before = meter.spent
            part.price(duals, part.is_open, part.present, 0)
        self._timed_pass = (meter.spent - spent_before) * staff // len(nurses)
        self.search.spend_aside(meter.spent)
        window.load(present)

    @property
    def usual_round(self) -> int:
        """The work beyond which a round of annealing gains little."""
        return self.task.numbers.period.sweeps * self.sweep

    @property
    def usual_dive(self) -> float:
        """The work of a dive on the whole ward. A longer period takes more passes."""
        months = max(self.search.window.days / _DAYS_OF_A_MONTH, 1)
        return self.task.numbers.methods.whole_passes * months * self.pricing_pass

    @property
    def lower_bound(self) -> int:
        """In the ward's own weights."""
        return self.proof.bound * self.task.unit

    @property
    def is_proven(self) -> bool:
        best = self.search.best
        return not best.violations and best.objective <= self.lower_bound

    @property
    def best_cost(self) -> float:
        """In the task's units. It is infinite while a hard rule is broken."""
        best = self.search.best
        return math.inf if best.violations else best.objective / self.task.unit

    @property
    def is_wandering(self) -> bool:
        """Until a feasible roster is found, dives may move a violation, whatever that costs."""
        is_early = self.search.share_spent < _WANDERING
        return is_early and self.search.best.violations > 0 and not self.proof.is_infeasible

    @property
    def rows(self) -> np.ndarray:
        """The roster that parts are cut from. It is the best one, except while wandering."""
        if self.is_wandering and self._wandering is not None:
            violations, rows = self._wandering
            if violations == self.search.best.violations:
                return rows
        return self.search.best_rows

    def start_on_pace(self) -> None:
        """If days off break the nurses' own hard rules, start from rows that work."""
        if self.search.window.broken:
            self.search.start_from(self.task.paced_rows(self.rng))

    def offer(self, rows: np.ndarray) -> bool:
        """Returns whether they are the new best."""
        best_before = self.search.best
        violations = self.search.offer(rows).violations
        if violations <= best_before.violations:
            self._wandering = violations, rows
        return self.search.best < best_before

    def shares_of_cost(self) -> tuple[float, float]:
        """Of the best roster's soft cost, the shares that lie on cover and on single cells."""
        window = self.search.window
        present = window.rows()
        window.load(self.search.best_rows)
        cover = window.state.cover
        # The last saving stands for all further nurses.
        places = np.arange(cover.true_savings.shape[-1])
        nurses = np.maximum(cover.staffed[..., None] - places, 0)
        nurses[..., :-1] = np.minimum(nurses[..., :-1], 1)
        saved = int((nurses * cover.true_savings.astype(np.int64)).sum())
        on_cover = (self.task.cost_uncovered - saved) / self.task.scale * self.task.unit
        on_cells = window.shift_cost
        window.load(present)
        whole = max(window.soft_cost(self.search.best), 1)
        return on_cover / whole, on_cells / whole

    @property
    def held(self) -> np.ndarray:
        """By nurse and day."""
        return held_cells(self.search.window.state.nurses, self.search.window.days)

    def open_duties(self) -> np.ndarray:
        """By nurse, day and duty, what neither a hard rule nor holding takes away."""
        is_open = self.search.window.state.rows.tables.cells < BARRED
        is_held = self.held
        is_open[is_held] = self.present_duties()[is_held]
        return np.asarray(is_open)

    def present_duties(self) -> np.ndarray:
        """By nurse, day and duty, whether `rows` has it."""
        return np.asarray(self.rows[..., None] == np.arange(len(self.task.ward.duties)))

    def part(self, nurses: np.ndarray, is_open: np.ndarray, meter: Meter) -> Part:
        """Of `rows`."""
        window = self.search.window
        if not np.array_equal(window.rows(), self.rows):
            window.load(self.rows)
        soft_cost = window.soft_cost(self.search.best) / self.task.unit
        hard_weight = _HARD_FACTOR * self.task.weights.heaviest + soft_cost
        return Part(window.state, nurses, is_open, hard_weight, self._memory, self.pricer, meter)

    def proximal(self, part: Part) -> Proximal:
        """A master that starts from the root's rows and duals, or else from the annealer's."""
        columns = part.present
        shares = np.full(len(columns.costs), _PRESENT_SHARE)
        if self.root is None:
            annealed = part.linking.duals_from(self.search.window.multipliers / self.task.scale)
            return Proximal(part, columns, shares, part.better_duals(annealed))
        theirs = np.flatnonzero(np.isin(self.root.columns.owners, part.nurses))
        known = self.root.columns.chosen(theirs)
        known = known._replace(owners=np.searchsorted(part.nurses, known.owners))
        fits = known.fit(part.is_open)
        columns = columns.joined(known.chosen(fits))
        shares = np.append(shares, self.root.shares[theirs[fits]])
        return Proximal(part, columns, shares, part.linking.duals_from(self.root.multipliers))

    def offset_of(self, whole: Part) -> float:
        """What a part that has all nurses leaves out of the ward's cost."""
        return self.task.cost_uncovered / self.task.scale - whole.linking.savings

    def pass_turn(self) -> None:
        """For a step that has nothing to meter, so that every episode ends."""
        self.search.spend_aside(self._step_work)

    @contextmanager
    def metered(self, work: float) -> Iterator[Meter]:
        """The block ends where this much work, or the episode's, runs out."""
        meter = Meter(min(max(int(work), _LEAST_LIMIT), self.search.work_left), self.is_interrupted)
        with suppress(OutOfWork):
            yield meter
        self.search.spend_aside(max(meter.spent, self._step_work))
        if meter.was_interrupted:
            self.was_interrupted = True
            self.search.refit(0)
