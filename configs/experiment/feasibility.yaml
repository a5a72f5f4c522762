# @package _global_
# Short runs on other week sequences of the public datasets, to count infeasible ones.
defaults:
  - override /ward: public

out: runs/feasibility
work_per_nurse: 5e5
ward: {count: 200, seed: 7}
