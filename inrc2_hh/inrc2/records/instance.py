"""A whole problem, and the dataset that problems are put together from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week


class Instance(NamedTuple):
    """A scenario, a first history and the weeks in order."""

    scenario: Scenario
    history: History
    weeks: tuple[Week, ...]


@dataclass(frozen=True)
class Dataset:
    """A scenario with first histories and weeks to choose from, as `generate` returns it.

    Attributes
    ----------
    scenario, histories, weeks
        The `Scenario`, each first `History`, and each `Week`.
    """

    scenario: Scenario
    histories: tuple[History, ...]
    weeks: tuple[Week, ...]

    def instance(self, history: int = 0, weeks: Sequence[int] | None = None) -> Instance:
        """Choose a history and a sequence of weeks: by default, the weeks in turn."""
        if weeks is None:
            weeks = [week % len(self.weeks) for week in range(self.scenario.weeks)]
        return Instance(self.scenario, self.histories[history], tuple(self.weeks[w] for w in weeks))
