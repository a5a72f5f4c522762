# @package _global_
# CP-SAT against us in a tenth of its time, on instances 8 and up.
defaults:
  - override /ward: benchmark

out: runs/benchmark_peer
seconds: 60
ward:
  match: Instance([89]|[12][0-9])
solvers:
  cp_sat: {peer: true}
  ours: {effort: 0.1}
