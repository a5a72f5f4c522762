# For model=tactics.
defaults:
  - rollouts_schema

rounds: 4  # After each, the policy is fitted to all labels so far.
fans_per_round: 120  # A fan plays every tactic from one state of one ward, each to the episode's end.
tactics:
  - {name: round, methods: [restart], share: 0.25}
  - {name: hot_round, methods: [restart], share: 0.2, levers: {tier: 3}}
  - {name: long_round, methods: [restart], share: 0.1, share_of_rest: 0.85}
  # Among a tactic's methods, the fixed schedule picks.
  - {name: dive, methods: [relax, dive], share: 0.3}
  - {name: dives, methods: [relax, dive, dive_nurses, dive_days, dive_disputed, window], share: 0.25}
  - {name: large_dives, methods: [dive_days, dive_nurses], share: 0.2, levers: {effort: 4, size: 2}}
  - name: schedule
    methods: [restart, kick, relax, branch, dive, dive_nurses, dive_days, dive_disputed, window, whole_window]
    share: 0.35
# A tactic's odds fall by a factor of e for each so many spreads of a fan by which it is worse.
temperature: 0.02
exploration: 0.1  # the same, in training
at_random: 0.25  # the share of the turns in training whose tactic is any at all
trace: 0.4  # how far a turn is credited with what later turns found, against the critic's forecast
spread_power: 0.5  # a fan weighs as its spread to this power
decay: 20.0  # the ridge penalty on the weights
epochs: 300
# By a tactic's name, the spreads by which another must beat it. Only the written policies have them.
head_starts: {}
rivals: false  # also fit the rivals that see less, from the same labels
