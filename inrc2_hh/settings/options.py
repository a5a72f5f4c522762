"""How a week or a period is searched."""

from dataclasses import dataclass, field, fields

from inrc2_hh.model.errors import require_several, require_type

AUTO = "auto"
# The switches that each take some of the levers of moves away from a network.
LEVER_CONTROLS = "temperature_control", "price_control", "row_control"


@dataclass
class Settings:
    """The solver's options. The defaults are the best that we have measured.

    Attributes
    ----------
    selector
        Who picks the heuristics: a built-in name, or `package.module:Class`. `auto` is `tuned` on
        a ward's period and `policy` on the competition's weeks. It has the policy's moves on a ward
        too if you give a `checkpoint` or a `tactics_checkpoint`, or switch off
        `temperature_control`, `price_control` or `row_control`.
    checkpoint
        The policy's weights in place of the shipped ones, or with `selector="tuned"` its numbers.
    extra_heuristics, without_heuristics
        Heuristics to add, as `package.module:name`, and built-in moves or methods to leave out.
    temperature_control
        If false, the temperature is not the policy's to set, and follows that of `tuned`.
    price_control, row_control
        Likewise for the multipliers on cover, and for which nurses and days are planned, and how.
    lookahead
        The forecast weeks that are planned in full. The end value stands for the rest.
    learned_forecast, learned_end_value
        If false: this week's demand with its days shuffled, and prorated contract limits.
    futures
        How many drawn futures share the real week, from 1 to 8, if the lookahead is one week.
        With 1, that week's cover has its expected worth. By default, as many as the work allows.
    candidates
        How many weeks, from 1 to 8, are searched under different futures and then tried against
        fresh ones. By default, as many as the work allows.
    cover_prices
        If false, cover has no multipliers. The search then needs ten times the temperature,
        and by default has one future.
    lookahead_checkpoint
        Fitted lookahead parameters in place of the shipped ones.
    value_checkpoint
        A network from `train model=value`, to correct the end value and the worth of next week's
        cover. None is shipped, since ours does not lower the cost.
    numbers
        Tuning numbers to change, such as `{"prices.softest": 0.8}`; see `settings/numbers.py`.
        On a ward's period, `period_prices` takes the place of `prices`.
    method_control
        If false, the methods on a ward's period follow the fixed schedule. They always do under
        `auto`, `tuned`, `sequence` and a selector of your own, unless there is a
        `tactics_checkpoint`.
    tactics_checkpoint
        A policy from `train model=tactics`, which picks those methods in place of the shipped one.
    """

    selector: str = AUTO
    checkpoint: str | None = None
    extra_heuristics: tuple[str, ...] = ()
    without_heuristics: tuple[str, ...] = ()
    temperature_control: bool = True
    lookahead: int = 1
    learned_forecast: bool = True
    learned_end_value: bool = True
    lookahead_checkpoint: str | None = None
    futures: int | None = None
    cover_prices: bool = True
    candidates: int | None = None
    numbers: dict[str, float] = field(default_factory=dict)
    price_control: bool = True
    row_control: bool = True
    value_checkpoint: str | None = None
    method_control: bool = True
    tactics_checkpoint: str | None = None

    def __post_init__(self) -> None:
        require_type("the selector's name or import path", self.selector, str)
        require_type("method_control", self.method_control, bool)
        for switch in fields(self):
            value = getattr(self, switch.name)
            if switch.type is bool and isinstance(value, str):  # Even "false" would count as true.
                require_type(switch.name, value, bool)
        for name in ("extra_heuristics", "without_heuristics"):
            require_several(name, getattr(self, name))
            for heuristic in getattr(self, name):
                require_type(f"each name or import path in {name}", heuristic, str)


def selector_of_moves(settings: Settings, methods: bool) -> str:
    """Who picks the moves in an episode with or without methods."""
    if settings.selector != AUTO:
        return settings.selector
    if not methods:
        return "policy"
    # Whoever gives the policy's weights, or takes out one of its parts, means the policy.
    if settings.checkpoint or settings.tactics_checkpoint:
        return "policy"
    if not all(getattr(settings, name) for name in LEVER_CONTROLS):
        return "policy"
    # Among the methods the policy only ties with it, and it is simpler.
    return "tuned"
