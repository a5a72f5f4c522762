# For model=tactics.
defaults:
  - rollouts_schema

rounds: 4  # After each, the policy is fitted to all labels so far.
fans_per_round: 120  # A fan plays every tactic from one state of one ward, each to the episode's end.
tactics:
  - {name: short_round, methods: [restart], share: 0.1}
  - {name: round, methods: [restart], share: 0.3}
  - {name: long_round, methods: [restart], share: 0.1, share_of_rest: 0.85}
  - {name: kick, methods: [kick], share: 0.15}
  - {name: relax, methods: [relax], share: 0.04, levers: {effort: 0.8}}
  - {name: dive, methods: [dive], share: 0.1, levers: {effort: 2.5}}
  - {name: dive_nurses, methods: [dive_nurses], share: 0.12}
  - {name: dive_days, methods: [dive_days], share: 0.12}
  - {name: dive_disputed, methods: [dive_disputed], share: 0.12}
  - {name: large_dives, methods: [dive_days, dive_nurses], share: 0.2, levers: {effort: 4, size: 2}}
  - {name: exact, methods: [branch, whole_window, window], share: 0.08}
# What the policy sets for a round of annealing, each with the deviation of its log in training.
levers: {tier: 0.8, stiffness: 0.6, drift: 0.5, interval: 0.5, usual: 0.5, focus: 0.5, leniency: 0.6,
         band: 0.5, layers: 0.6, choices: 0.6, count_step: 0.6}
# Factors on those, by round; the last one stays. Noise on the levers flatters many short rounds.
lever_noise: [1.0, 1.0, 0.35]
moves: [policy, tuned]  # the selectors that play the rounds, on one ward each in turn
# A tactic's odds fall by a factor of e for each so many spreads of a fan by which it is worse.
temperature: 0.02
exploration: 0.1  # the same, in training
at_random: 0.25  # the share of the turns in training whose tactic is any at all
trace: 0.4  # how far a turn is credited with what later turns found, against the critic's forecast
spread_power: 0.5  # a fan weighs as its spread to this power
decay: 60.0  # the ridge penalty on the weights for the tactics
lever_decay: 25.0  # and for the levers
epochs: 300
rivals: false  # also fit the rivals that see less, from the same labels
