"""The low-level heuristics that are whole methods, for a ward's period.

A move's step is a few milliseconds of annealing. A method's step starts from the best roster, and
lasts until the method ends or its work runs out. Each is the function of its name.
"""

from collections.abc import Callable

from inrc2_hh.engine.levers import Levers
from inrc2_hh.engine.methods.bounds import branch, relax
from inrc2_hh.engine.methods.dives import dive, dive_days, dive_disputed, dive_nurses
from inrc2_hh.engine.methods.portfolio import Portfolio
from inrc2_hh.engine.methods.rounds import kick, restart
from inrc2_hh.engine.methods.windows import whole_window, window

Method = Callable[[Portfolio, Levers], None]

_ALL = (
    restart,
    kick,
    relax,
    branch,
    dive,
    dive_nurses,
    dive_days,
    dive_disputed,
    window,
    whole_window,
)
METHODS: dict[str, Method] = {method.__name__: method for method in _ALL}
