"""Heuristics and selectors as a user's package would hold them."""

from inrc2_hh.extend import Heuristic


class Announcing:
    def __init__(self, context):
        self.count, self.steps = len(context.heuristics), 0

    def select(self, observation):
        self.steps += 1
        if self.steps == 20:
            print("searching", flush=True)
        return self.steps % self.count, 5.0


def nothing(state, temperature, until):
    pass


idle, lazy, slow = (Heuristic(name, nothing) for name in ("idle", "lazy", "slow"))
