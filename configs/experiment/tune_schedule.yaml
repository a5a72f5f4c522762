# @package _global_
# The fixed schedule over the methods, on wards like those of train_tactics, at 3 to 12 seconds.
defaults:
  - /ward@recurring_wards: recurring

out: runs/tune_schedule
method: evolution
selector: false
trials: 360
nudge: 0.8
ward: {count: 0, nurses: [], hard: 160, seed: 1}
more_wards: {hard: 40, varied: 10, nurses: [14, 20, 30, 45, 70, 120], weeks: [4, 4, 6, 8, 13], seed: 2}
environment:
  methods: true
  least_work_per_nurse: 1e6
  most_work_per_nurse: 3e8
  least_work: 1.5e9
  most_work: 8e9
numbers:
  shares:
    restart: [0.01, 3]
    kick: [0.01, 3]
    dive: [0.01, 3]
    dive_nurses: [0.01, 3]
    dive_days: [0.01, 3]
    dive_disputed: [0.01, 3]
    reward: [0.3, 30]
    part_size: [0.3, 4]
    part_effort: [0.2, 6]
    first_round: [0.05, 1]
    longest_round: [0.02, 0.8]
  methods:
    relaxing: [0.04, 0.6]
    whole_passes: [30, 300]
