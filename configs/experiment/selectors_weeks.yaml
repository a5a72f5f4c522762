# @package _global_
# Every selector on single weeks. The last effort is four times the largest budget in training.
defaults:
  - selectors
  - _self_

out: runs/selectors_weeks
single_weeks: true
work_per_nurse: 8e6
efforts: [0.25, 1, 4]
ward: {count: 20}
