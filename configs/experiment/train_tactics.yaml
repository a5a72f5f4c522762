# @package _global_
# The shipped tactics.safetensors, and from the same labels those of its rivals.
defaults:
  # On generated wards annealing nearly always does best, so the policy would never learn to dive.
  - /ward@recurring_wards: recurring
  - override /policy: tactics
  - override /algorithm: rollouts

out: runs/train_tactics
model: tactics
jobs: 2
ward: {count: 0, nurses: [], hard: 420, seed: 1}
more_wards: {hard: 90, varied: 25, nurses: [14, 20, 30, 45, 70, 120], weeks: [4, 4, 6, 8, 13], seed: 2}
held_out: {count: 0}
environment: {least_work_per_nurse: 1e6, most_work_per_nurse: 2e8, least_work: 7e8, most_work: 7e9}
algorithm: {rivals: true, rounds: 6, fans_per_round: 100, head_starts: {schedule: 0.1}}
