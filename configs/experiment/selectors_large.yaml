# @package _global_
# Single weeks of wards larger than any in training.
defaults:
  - override /ward: large

out: runs/selectors_large
single_weeks: true
work_per_nurse: 3e6
solvers:
  tuned: {selector: tuned}
  policy: {selector: policy}
