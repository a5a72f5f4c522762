"""Who picks the next heuristic: the policy and its baselines, behind one protocol."""

from inrc2_hh.problem.errors import InputError, require_known
from inrc2_hh.selectors.bandit import Bandit
from inrc2_hh.selectors.plug_in import PlugIn
from inrc2_hh.selectors.policy import Policy, blind_policy
from inrc2_hh.selectors.protocol import Context, Selector, SelectorFactory
from inrc2_hh.selectors.sequence import SequenceBased
from inrc2_hh.selectors.tuned import Tuned
from inrc2_hh.selectors.uniform import Uniform

SELECTORS: dict[str, SelectorFactory] = {
    "policy": Policy,
    "blind": blind_policy,
    "tuned": Tuned,
    "uniform": Uniform,
    "bandit": Bandit,
    "sequence": SequenceBased,
}


def make_selector(context: Context) -> Selector:
    """The selector that the context's settings name."""
    name = context.settings.selector
    if ":" in name:
        return PlugIn(context)
    require_known("selector", name, SELECTORS)
    if context.settings.checkpoint and name not in ("policy", "blind", "tuned"):
        raise InputError(f"the selector {name} takes no checkpoint")
    return SELECTORS[name](context)
