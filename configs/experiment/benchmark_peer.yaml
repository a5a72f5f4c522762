# @package _global_
# CP-SAT on all cores, from our first roster, against us at equal CPU time, on instances 8 and up.
defaults:
  - override /ward: benchmark

out: runs/benchmark_peer
seconds: 20
jobs: 1  # CP-SAT takes every core.
ward:
  match: Instance([89]|[12][0-9])
solvers:
  cp_sat: {peer: true}
  ours: {}
