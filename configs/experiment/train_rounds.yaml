# @package _global_
# The three files in checkpoints/rounds/: who picks the moves in the rounds on a ward's period.
defaults:
  - /ward@recurring_wards: recurring
  - override /policy: rounds
  - override /algorithm: probing

out: runs/train_rounds
jobs: 2
ward: {count: 0, nurses: [], hard: 570, seed: 3}
more_wards:
  nurses: [14, 20, 30, 45, 60, 80, 100, 130]
  weeks: [4, 4, 6, 12, 26]
  hard: 300
  varied: 90
  seed: 4
held_out: {count: 0, nurses: [], hard: 24, seed: 5}
environment:
  methods: true
  least_work_per_nurse: 1e6
  most_work_per_nurse: 3e7
  least_work: 1e8
  most_work: 1.2e9
  settings: {numbers: {period.least_choices: 1e-9}}  # Under its floor, a nudge would tell nothing.
algorithm:
  rounds: 16
  probes_per_round: 160
  rivals: true
  nudge: 0.55
  nudges: {span: 0.8, aim: 1.0, focus: 0.8, layers: 0.8, leniency: 0.8, count_step: 0.8, polish: 0.7,
           usual: 0.7, choices: 0.7, swap: 0.8, long_swap: 0.8, skill_swap: 0.8, shift_change: 0.8,
           block_change: 0.8, block_move: 0.8, best_row: 0.8}
