# @package _global_
# Cost against time, up to about a tenth of the allowance.
defaults:
  - override /ward: public

out: runs/more_time
work_per_nurse: 4e6
ward: {datasets: [n030w4, n040w4], count: 24, seed: 9}
solvers:
  once: {}
  a_quarter: {effort: 0.25}
  four_times: {effort: 4}
  sixteen_times: {effort: 16}
