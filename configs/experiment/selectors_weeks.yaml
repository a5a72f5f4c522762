# @package _global_
# Every selector on single weeks. The last effort is beyond the largest budget in training.
defaults:
  - selectors
  - _self_

out: runs/selectors_weeks
single_weeks: true
work_per_nurse: 8e6
efforts: [0.03125, 0.25, 4]
ward: {nurses: [30, 40], count: 20}
