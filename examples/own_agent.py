"""An agent of one's own, trained on the environment and compared with the shipped selectors.

The agent is a linear policy, trained by the cross-entropy method in NumPy alone. Any library that
trains on a Gymnasium environment can take its place. This takes a minute; an agent that is to beat
the shipped selectors needs far more episodes, on more and larger wards.
"""

import statistics
from functools import cache

import gymnasium
import numpy as np

from inrc2_hh import Settings, generate_ward, plan
from inrc2_hh.extend import Agent

WEIGHTS = "own_agent.npy"
WORK = 20_000_000
ROUNDS = 4
POPULATION = 8
ELITE = 3
TEST_SEEDS = range(1000, 1005)


def act(weights: np.ndarray, observation: np.ndarray) -> np.ndarray:
    """A score for each heuristic, and then a setting for each lever, all from -1 to 1."""
    return np.tanh(weights @ observation)


def final_cost(env: gymnasium.Env, weights: np.ndarray, seed: int) -> float:
    observation, info = env.reset(seed=seed)
    done = False
    while not done:
        observation, _, done, _, info = env.step(act(weights, observation))
    return info["best_cost"]


def train() -> np.ndarray:
    """Each round draws weights around the mean, and moves the mean to that of the best draws."""
    env = gymnasium.make("inrc2_hh/WardFlat-v0", work=WORK)
    rng = np.random.default_rng(0)
    mean = np.zeros((env.action_space.shape[0], env.observation_space.shape[0]))
    for number in range(ROUNDS):
        draws = mean + 0.05 * rng.standard_normal((POPULATION, *mean.shape))
        # All draws of a round meet the same ward, so that their costs can be compared.
        costs = [final_cost(env, weights, seed=number) for weights in draws]
        mean = draws[np.argsort(costs)[:ELITE]].mean(axis=0)
        print(f"Round {number}: costs from {min(costs):.0f} to {max(costs):.0f}")
    return mean


@cache
def trained_weights() -> np.ndarray:
    return np.load(WEIGHTS)


# The solver imports this name, and asks it for an action at each step.
agent = Agent(lambda observation: act(trained_weights(), observation), actions="flat")


def main() -> None:
    np.save(WEIGHTS, train())
    wards = [generate_ward(seed, nurses=16, weeks=4) for seed in TEST_SEEDS]
    print("selector          mean cost  feasible, on wards that the agent has not met")
    for selector in ("own_agent:agent", "uniform", "tuned", "policy"):
        settings = Settings(selector=selector)
        scores = [plan(ward, work=WORK, settings=settings).score for ward in wards]
        mean = statistics.mean(score.cost for score in scores)
        feasible = sum(score.feasible for score in scores)
        print(f"{selector:16}  {mean:9.0f}  {feasible} of {len(wards)}")


if __name__ == "__main__":
    main()
