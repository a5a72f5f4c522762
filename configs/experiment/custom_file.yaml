# @package _global_
# With the custom file against without it.
out: runs/custom_file
work_per_nurse: 3e6
ward: {nurses: [30], count: 300, seed: 12}
solvers:
  without: {use_memory: false}
  with: {}
