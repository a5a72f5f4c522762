# @package _global_
# A few seconds on generated wards, to see the machinery work.
out: runs/quick
work_per_nurse: 3e5
ward:
  nurses: [20]
  weeks: [4]
  count: 3
solvers:
  tuned: {selector: tuned}
  uniform: {selector: uniform}
