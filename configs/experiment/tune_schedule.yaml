# @package _global_
# The fixed schedule over the methods, on the generated wards and the budgets of train_tactics.
out: runs/tune_schedule
method: evolution
selector: false
trials: 1200
ward: {count: 0, nurses: [], hard: 310, seed: 1}
more_wards: {hard: 70, varied: 20, nurses: [14, 20, 30, 45, 70, 120], weeks: [4, 4, 6, 8, 13], seed: 2}
environment:
  methods: true
  least_work_per_nurse: 1e6
  most_work_per_nurse: 2e8
  least_work: 5e8
  most_work: 6e9
numbers:
  shares:
    restart: [0.01, 3]
    kick: [0.01, 3]
    dive: [0.01, 3]
    dive_nurses: [0.01, 3]
    dive_days: [0.01, 3]
    dive_disputed: [0.01, 3]
    part_size: [0.5, 4]
    part_effort: [0.5, 6]
    whole_effort: [0.5, 4]
    first_round: [0.05, 1]
    longest_round: [0.02, 0.8]
    fewest_rounds: [0.02, 2]
