# @package _global_
# The three candidates for the default, on enough wards to tell them apart.
defaults:
  - override /ward: hard

out: runs/tactics_many
seconds: 4
seeds: [1]
primal_gap: true
ward: {hard: 300, seed: 47}
solvers:
  policy: {selector: policy}
  schedule: {selector: policy, method_control: false}
  tuned: {selector: tuned}
