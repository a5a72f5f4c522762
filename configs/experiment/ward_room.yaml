# @package _global_
# How much any selector could gain on varied wards: what tuned itself gains from more work.
defaults:
  - override /ward: varied

out: runs/ward_room
work_per_nurse: 5e6
ward: {count: 0, varied: 32}
baseline: tuned
solvers:
  a_tenth: {selector: tuned, effort: 0.1}
  tuned: {selector: tuned}
  policy: {}
  eight_times: {selector: tuned, effort: 8}
