# @package _global_
# Lower bounds on its instances of up to 8 weeks.
defaults:
  - override /ward: benchmark

out: runs/benchmark_bound
seconds: 60
ward:
  match: Instance([1-9]|1[0-7])$
solvers:
  bound: {bound: true}
