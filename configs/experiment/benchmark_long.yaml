# @package _global_
# Its instances of half a year and a year.
defaults:
  - override /ward: benchmark

out: runs/benchmark_long
seconds: 60
ward:
  match: Instance2[0-9]
