"""The types of the Hydra configs. The values and their meanings are in `configs/`."""

import logging
from dataclasses import asdict, dataclass, field
from typing import Any

from hydra.core.config_store import ConfigStore
from omegaconf import MISSING, OmegaConf

from inrc2_hh.settings.options import Settings
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tactics import Tactic

log = logging.getLogger(__name__)

# On import, since a launcher's job runs in a process that has not called `register`.
OmegaConf.register_new_resolver("shipped", lambda name: str(shipped(name)), replace=True)


def warn_of_key(key: str, circumstance: str) -> None:
    log.warning("warning: %s has no effect %s.", key, circumstance)


@dataclass
class Wards:
    """A set of instances: named ones, random sequences of datasets, and generated wards."""

    data: str = "${oc.env:INRC2_DATA,../shared/inrc2}"
    # Names, and a CSV in `data` whose `instance` or `ward` column gives more, with reference costs.
    instances: list[str] = field(default_factory=list)
    table: str | None = None
    reference: str | None = None
    match: str = ""  # a regular expression that the table's names must match
    # Taken in turn until there are `count`: the datasets, then each size with each horizon.
    datasets: list[str] = field(default_factory=list)
    nurses: list[int] = field(default_factory=list)
    weeks: list[int] = field(default_factory=lambda: [4, 8])
    count: int = 0
    # Wards that are one file each, by patterns such as `wards/*.txt`.
    files: list[str] = field(default_factory=list)
    # So many varied wards. They take `nurses` and `weeks` in turn if `nurses` are given.
    varied: int = 0
    hard: int = 0  # Likewise, so many wards that are hard to solve.
    # If set, the reference of such wards is a lower bound found in so many seconds.
    bound_seconds: float = 0.0
    seed: int = 0


@dataclass
class Solver(Settings):
    """A contestant: our solver's settings, and how it is run."""

    use_memory: bool = True
    hindsight: bool = False
    peer: bool = False  # CP-SAT in place of our search
    bound: bool = False  # a lower bound in place of a roster
    effort: float = 1.0  # a factor on the time
    oracle: bool = False  # every tactic is tried before each turn, and that work is not counted


@dataclass
class Command:
    command: str = MISSING
    out: str = MISSING
    jobs: int = 1

    def __post_init__(self) -> None:
        # In a sweep `out` is one job's folder, and this is the one that all the jobs share.
        self.shared = self.out

    def provenance(self) -> dict[str, Any]:
        """The config as a checkpoint stores it: without this machine's folders and cores."""
        return asdict(
            self,
            dict_factory=lambda pairs: {k: v for k, v in pairs if k not in ("out", "jobs", "data")},
        )


@dataclass
class Evaluate(Command):
    ward: Wards = field(default_factory=Wards)
    # Each is checked against `Solver` later: typed here, the command line could add none.
    solvers: dict[str, Any] = field(default_factory=dict)
    baseline: str | None = None
    only: str | None = None
    seeds: list[int] = field(default_factory=lambda: [1])
    share: float = 0.1
    seconds: float | None = None
    work_per_nurse: float | None = None
    efforts: list[float] = field(default_factory=lambda: [1.0])
    single_weeks: bool = False
    months: int = 0
    judging_draws: int = 0
    primal_gap: bool = False
    room: bool = False
    traits: bool = False


@dataclass
class Environment:
    """The episodes of training and tuning."""

    settings: Settings = field(default_factory=lambda: Settings("policy"))  # as stored runs have it
    # Each week's work is drawn between these, on a log scale.
    least_work_per_nurse: float = MISSING
    most_work_per_nurse: float = MISSING
    lookaheads: list[int] = MISSING
    hindsight: float = 0.0  # the share of horizons that are played whole, with all weeks known
    most_work: float | None = None  # for one episode, so that large wards get only short budgets
    least_work: float | None = None  # likewise, so that small wards get only long ones
    methods: bool = False  # whether a ward's period is played with its methods


@dataclass
class Network:
    hidden: list[int] = MISSING
    heats: list[float] = MISSING
    sees: list[str] | None = None
    start_from_tuned: bool = True
    start: str | None = None  # a checkpoint to go on from, or `shipped`


@dataclass
class Algorithm:
    rounds: int = MISSING


@dataclass
class Ppo(Algorithm):
    updates_per_round: int = MISSING
    environments: int = MISSING
    steps_per_update: int = MISSING
    batch_size: int = MISSING
    epochs: int = MISSING
    learning_rate: float = MISSING
    gae_lambda: float = MISSING
    clip_range: float = MISSING
    entropy: float = MISSING
    shaping: float = MISSING
    lead_limit: float = MISSING


@dataclass
class Probing(Algorithm):
    probes_per_round: int = MISSING
    nudge: float = MISSING
    nudges: dict[str, float] = field(default_factory=dict)
    decay: float = MISSING
    least_bend: float = MISSING
    epochs: int = MISSING
    rivals: bool = False


@dataclass
class Rollouts(Algorithm):
    fans_per_round: int = MISSING
    tactics: list[Tactic] = MISSING
    temperature: float = MISSING
    exploration: float = MISSING
    at_random: float = MISSING
    trace: float = MISSING
    spread_power: float = MISSING
    decay: float = MISSING
    epochs: int = MISSING
    head_starts: dict[str, float] = field(default_factory=dict)
    rivals: bool = False


@dataclass
class Train(Command):
    seed: int = 0
    model: str = "policy"
    ward: Wards = field(default_factory=Wards)
    more_wards: Wards | None = None
    recurring_wards: Wards | None = None  # they get every third fan, or every fourth probe
    held_out: Wards = field(default_factory=Wards)
    environment: Environment = field(default_factory=Environment)
    policy: Network = field(default_factory=Network)
    algorithm: Algorithm = field(default_factory=Algorithm)


@dataclass
class Tune(Command):
    seed: int = 0
    ward: Wards = field(default_factory=Wards)
    more_wards: Wards | None = None
    recurring_wards: Wards | None = None  # under evolution, they get every second trial
    environment: Environment = field(default_factory=Environment)
    trials: int = MISSING
    numbers: dict[str, Any] = field(default_factory=dict)
    method: str = "cma"
    selector: bool = True
    nudge: float = 0.35  # under evolution, on the log of each number


@dataclass
class Fit(Command):
    seed: int = 0
    ward: Wards = field(default_factory=Wards)
    forecast_ward: Wards = field(default_factory=Wards)
    solver: Solver = field(default_factory=Solver)
    work_per_nurse: float = MISSING
    runs: int = MISSING
    ranges: dict[str, Any] = MISSING


def register() -> None:
    for schema in (Evaluate, Train, Tune, Fit):
        ConfigStore.instance().store(f"{schema.__name__.lower()}_schema", schema)
    for algorithm in (Ppo, Probing, Rollouts):
        ConfigStore.instance().store(f"{algorithm.__name__.lower()}_schema", algorithm, "algorithm")
