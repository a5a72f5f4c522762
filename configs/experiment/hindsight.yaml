# @package _global_
# What not knowing the future costs.
defaults:
  - override /ward: public

out: runs/hindsight
work_per_nurse: 1e7
ward:
  datasets: [n030w4, n030w8, n040w4, n040w8, n050w4, n060w4]
  count: 12
solvers:
  ours: {}
  hindsight: {hindsight: true}
