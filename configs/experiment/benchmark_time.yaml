# @package _global_
# The selectors on the shift benchmark's instances of up to 12 weeks, at short budgets.
defaults:
  - override /ward: benchmark

out: runs/benchmark_time
work_per_nurse: 6e6
efforts: [0.0625, 0.25, 1]
seeds: [1, 2, 3]
ward:
  match: Instance(1?[0-9])$
baseline: tuned
solvers:
  tuned: {selector: tuned}
  policy: {selector: policy}
  policy_in_half: {selector: policy, effort: 0.5}
  blind: {selector: blind}
  bandit: {selector: bandit}
