"""The environment as the learner sees it: a random exercise each episode, against `tuned`."""

from collections.abc import Sequence
from functools import cache
from statistics import geometric_mean

from inrc2_hh.env.actions import Heats
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.env.wrappers import Baseline, Env, LeadReward, Seeing
from inrc2_hh.selectors import factory_for
from inrc2_hh.settings.options import Settings
from inrc2_hh.training.config import Network, Ppo
from inrc2_hh.training.stages import Exercise

# The baseline's own luck would be noise in every episode on that week.
_PLAYS = 3


def learner_env(exercises: Sequence[Exercise], network: Network, algorithm: Ppo) -> Env:
    tasks = [exercise.task for exercise in exercises]
    tuned = factory_for(Settings("tuned"))

    @cache
    def baseline(number: int) -> Baseline:
        plays = [exercises[number].play(tuned, number + more) for more in range(_PLAYS)]
        return plays[0]._replace(best_cost=geometric_mean(max(p.best_cost, 1) for p in plays))

    env = SearchEnv(
        lambda rng: tasks[rng.integers(len(tasks))], exercises[0].settings, Heats(network.heats)
    )
    return LeadReward(
        Seeing(env, network.sees or env.observations),
        lambda shell: baseline(tasks.index(shell.search.task)),
        algorithm.lead_limit,
        algorithm.shaping,
    )
