"""The policy's checkpoint."""

from dataclasses import asdict, dataclass
from typing import Any

from inrc2_hh.formats.disk import FilePath
from inrc2_hh.model.errors import InputError
from inrc2_hh.stored.network import Network, opened_network, save_network
from inrc2_hh.stored.tactics import holds_tactics
from inrc2_hh.stored.tuning import Cooling, holds_tuning

FORMAT = "inrc2-hh policy"
VERSION = 2
_UNBOUNDED = 1e9


@dataclass(frozen=True, eq=False)
class Checkpoint(Network):
    """It puts out a logit for each heuristic and each of `heats`, then the log of each lever.

    `heats` are factors on `cooling`.
    """

    heuristics: list[str]
    heats: list[float]
    levers: list[str]
    cooling: Cooling

    @property
    def is_for_rounds(self) -> bool:
        """Whether it was trained among the methods, whose observations it then needs."""
        return bool(self.config.get("environment", {}).get("methods"))


def save_checkpoint(path: FilePath, checkpoint: Checkpoint) -> None:
    save_network(path, FORMAT, VERSION, checkpoint)


def load_checkpoint(path: FilePath) -> Checkpoint:
    if holds_tuning(path):
        raise InputError("holds tuned numbers: use it with the selector tuned", file=str(path))
    if holds_tactics(path):
        raise InputError("is a policy of tactics: give it as tactics_checkpoint", file=str(path))
    with opened_network(path, FORMAT, VERSION, "policy checkpoint") as (version, fields):
        if version == 1:
            fields = _from_version_1(fields)
        policy = Checkpoint(**{**fields, "cooling": Cooling(**fields["cooling"])})
        if not all(0 < n < 1e9 for n in [*policy.heats, *asdict(policy.cooling).values()]):
            raise ValueError("its temperatures are damaged")
        if policy.width() != len(policy.heuristics) + len(policy.heats) + len(policy.levers):
            raise ValueError("its outputs do not fit its heuristics")
        return policy


def _from_version_1(fields: dict[str, Any]) -> dict[str, Any]:
    """That had no levers, so it needed heats, and it had a limit on the budget alone."""
    if not fields["heats"]:
        raise ValueError("its temperatures are damaged")
    budget = fields.pop("largest_budget")
    names = fields["observations"]
    added = {
        "levers": [],
        "lowest": [-_UNBOUNDED] * len(names),
        "highest": [budget if name == "budget" else _UNBOUNDED for name in names],
    }
    foreign = sorted(added.keys() & fields.keys())
    if foreign:
        raise ValueError(f"version 1 has no {', '.join(foreign)}")
    return fields | added
