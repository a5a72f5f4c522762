# @package _global_
# The selectors on a month of varied wards. Effort 1 is about a second for each.
defaults:
  - override /ward: varied

out: runs/selectors_wards
work_per_nurse: 6e6
efforts: [0.0625, 0.25, 1]
ward: {nurses: [12, 20, 30], weeks: [4], varied: 150, count: 0, seed: 22}
baseline: tuned
solvers:
  tuned: {selector: tuned}
  policy: {selector: policy}
  policy_in_half: {selector: policy, effort: 0.5}
  blind: {selector: blind}
  bandit: {selector: bandit}
