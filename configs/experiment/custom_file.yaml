# @package _global_
# With the custom file against without it.
out: runs/custom_file
work_per_nurse: 3e6
ward: {nurses: [30, 40], count: 320, seed: 8}
solvers:
  without: {use_memory: false}
  with: {}
