# @package _global_
# The default against tuned at 12 seconds, on a seed that no choice was made on.
defaults:
  - override /ward: nottingham

out: runs/default_solver
seconds: 12
seeds: [13]
primal_gap: true
solvers:
  policy: {}
  tuned: {selector: tuned}
