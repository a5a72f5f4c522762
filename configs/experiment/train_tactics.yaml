# @package _global_
# The shipped tactics.safetensors, and from the same labels those of its rivals.
defaults:
  - override /policy: tactics
  - override /algorithm: rollouts

out: runs/train_tactics
model: tactics
jobs: 2
ward: {count: 0, nurses: [], hard: 390, seed: 1}
more_wards: {varied: 90, nurses: [10, 14, 20, 30, 50, 100], weeks: [2, 4, 4, 6, 13], seed: 2}
held_out: {count: 0}
environment: {least_work_per_nurse: 1e6, most_work_per_nurse: 2e8, least_work: 4e8, most_work: 5e9}
algorithm: {rivals: true}
