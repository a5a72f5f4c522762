"""A measure of the room for a policy: at every turn, try each tactic to the end, and take the best.

The tries have other random numbers than the turn that follows, so their luck is not carried over.
It is the rollout algorithm (Bertsekas, Tsitsiklis and Wu, 1997), and takes tens of times the work.
"""

import numpy as np

from inrc2_hh.engine.search import Quality
from inrc2_hh.selectors import factory_for
from inrc2_hh.selectors.choosers import chooser_for
from inrc2_hh.solve.episode import moves_for, selectors_rng
from inrc2_hh.training.learning.positions import Forcing, after_turn, first_position
from inrc2_hh.training.stages import Exercise


def best_by_oracle(exercise: Exercise, seed: int) -> Quality:
    """The settings' own chooser plays the tries on, and its choice stands where they tie."""
    settings = exercise.settings
    rng = selectors_rng(seed)
    new_moves = moves_for(exercise.env, factory_for(settings, methods=True), settings, rng)
    chooser = Forcing(chooser_for(settings, rng))
    position = first_position(exercise, new_moves, seed)
    while not position.is_over:
        turns = position.turns(chooser, new_moves)
        seen = turns.seen(position.observation)
        is_ready = turns.ready(seen)
        usual = chooser.choose(seen, is_ready)
        tried = []
        for tactic in np.flatnonzero(is_ready).tolist():
            trial = position.copy()
            trial.env.portfolio.rng = np.random.default_rng(rng.integers(2**63))
            trial_turns = trial.turns(chooser, new_moves)
            chooser.forced = tactic
            while not trial.is_over:
                trial = after_turn(trial, trial_turns)
            tried.append((trial.env.best(), tactic != usual, tactic))
        chooser.forced = min(tried)[-1]
        position = after_turn(position, turns)
    return position.env.search.best
