"""The checkpoint of the policy that picks among the methods."""

from dataclasses import dataclass, field

from inrc2_hh.formats.disk import FilePath
from inrc2_hh.model.errors import InputError
from inrc2_hh.stored.network import Network, format_of, opened_network, save_network

FORMAT = "inrc2-hh policy of tactics"
VERSION = 1


@dataclass
class Tactic:
    """What is done in one turn.

    Attributes
    ----------
    methods
        They take steps with the `levers`. Among several, the fixed schedule picks.
    share, share_of_rest
        They go on for this share of the episode's work, or of what is left if that is more.
    """

    name: str
    methods: list[str]
    share: float = 0.1
    share_of_rest: float = 0.0
    levers: dict[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not (self.methods and 0 < self.share <= 1 and 0 <= self.share_of_rest <= 1):
            raise InputError(f"the tactic {self.name} needs a method, and shares from 0 to 1")

    def share_at(self, spent: float) -> float:
        """Of the episode's work, for a turn that begins when this share is spent."""
        return max(self.share, self.share_of_rest * (1 - spent))


@dataclass(frozen=True, eq=False)
class TacticsCheckpoint(Network):
    """It puts out a logit for each tactic."""

    tactics: list[Tactic]


def holds_tactics(path: FilePath) -> bool:
    return format_of(path) == FORMAT


def save_tactics(path: FilePath, checkpoint: TacticsCheckpoint) -> None:
    save_network(path, FORMAT, VERSION, checkpoint)


def load_tactics(path: FilePath) -> TacticsCheckpoint:
    with opened_network(path, FORMAT, VERSION, "policy of tactics") as (_, fields):
        tactics = [Tactic(**tactic) for tactic in fields["tactics"]]
        policy = TacticsCheckpoint(**{**fields, "tactics": tactics})
        if not tactics or policy.width() != len(tactics):
            raise ValueError("its outputs do not fit its tactics")
        return policy
