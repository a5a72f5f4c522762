# @package _global_
# The shift benchmark's instances of up to 12 weeks.
defaults:
  - override /ward: benchmark

out: runs/benchmark
seconds: 60
ward:
  match: Instance(1?[0-9])$
