"""A run's work, as it is shared out among its episodes and cut by the clock."""

from inrc2_hh.engine.search import Search
from inrc2_hh.solve.clock import Guard


class Ledger:
    """`cuts` holds, by step, the work that was then left where the clock changed it.

    Those that are given are replayed, and new ones are added.
    """

    def __init__(self, work: int, guard: Guard, cuts: dict[int, int]) -> None:
        self.work_left = work  # beyond the episode in hand
        self._guard = guard
        self._cuts = cuts
        self._steps = 0
        self._spent = 0
        # What the clock has taken from the episode in hand, and from later ones.
        self._cut_now = 0
        self._cut_later = 0

    @property
    def is_cut(self) -> bool:
        return self._steps - 1 in self._cuts or self._cut_now > 0

    def take(self, work: int) -> int:
        """The work for a new episode: this much, or what is left."""
        work = min(work, self.work_left)
        self.work_left -= work
        self._cut_now = 0
        return work

    def keep_in_time(self, search: Search) -> None:
        """Before each step."""
        if self._steps in self._cuts:
            self._refit(search, self._cuts[self._steps])
        left = search.work_left + self.work_left
        uncut = left + self._cut_now + self._cut_later
        fitting = self._guard.work_that_fits(self._spent, left, uncut)
        if fitting != left:
            self._cuts[self._steps] = fitting
            self._refit(search, fitting)

    def end_at(self, work: int) -> None:
        """The step in hand was interrupted after this much, so a replay must end there too."""
        self._cuts[self._steps] = work
        self.work_left = 0

    def count_step(self, work: int) -> None:
        self._steps += 1
        self._spent += work

    def share_done(self, search: Search) -> float:
        return self._spent / max(self._spent + search.work_left + self.work_left, 1)

    def _refit(self, search: Search, work_left: int) -> None:
        """Later episodes give way first, and get their work back last."""
        uncut_now = search.work_left + self._cut_now
        uncut_later = self.work_left + self._cut_later
        now = min(work_left, uncut_now)
        self.work_left = min(work_left - now, uncut_later)
        self._cut_now = uncut_now - now
        self._cut_later = uncut_later - self.work_left
        if now != search.work_left:
            search.refit(now)
