# @package _global_
# Every selector over whole horizons.
out: runs/selectors
work_per_nurse: 3e6
ward: {count: 60}
baseline: tuned
solvers:
  tuned: {selector: tuned}
  policy: {selector: policy}
  blind: {selector: blind}
  uniform: {selector: uniform}
  bandit: {selector: bandit}
  sequence: {selector: sequence}
