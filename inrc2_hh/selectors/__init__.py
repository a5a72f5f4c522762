"""Who picks the next heuristic: the policy and its baselines, behind one protocol."""

from collections.abc import Callable
from functools import partial

from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.selectors.bandit import Bandit
from inrc2_hh.selectors.plug_in import PlugIn
from inrc2_hh.selectors.policy import Policy
from inrc2_hh.selectors.protocol import Selector, SelectorFactory
from inrc2_hh.selectors.sequence import SequenceBased
from inrc2_hh.selectors.tuned import Tuned
from inrc2_hh.selectors.uniform import Uniform
from inrc2_hh.settings.options import AUTO, Settings, selector_of_moves
from inrc2_hh.stored.policy import load_checkpoint
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tuning import load_tuning

_ADAPTIVE: dict[str, Callable[..., Selector]] = {
    "uniform": Uniform,
    "bandit": Bandit,
    "sequence": SequenceBased,
}
NETWORKS = "policy", "blind"
SELECTORS = (AUTO, *NETWORKS, "tuned", *_ADAPTIVE)


def factory_for(settings: Settings, methods: bool = False) -> SelectorFactory:
    """What makes the settings' selector of moves. Its files are read once, here.

    The rounds of an episode with `methods` have shipped files of their own.
    """
    name = selector_of_moves(settings, methods)
    if ":" in name:
        return PlugIn
    require_known("selector", name, SELECTORS)
    if name == "tuned":
        return partial(Tuned, tuning=load_tuning(settings.checkpoint, methods))
    if name in _ADAPTIVE:
        if settings.checkpoint:
            raise InputError(f"the selector {name} takes no checkpoint")
        return partial(_ADAPTIVE[name], cooling=load_tuning().cooling)
    path = str(settings.checkpoint or shipped(f"{name}.safetensors", methods))
    return partial(Policy, checkpoint=load_checkpoint(path), source=path)
