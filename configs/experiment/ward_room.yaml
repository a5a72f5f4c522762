# @package _global_
# An ample budget on varied wards: eight times the longest of selectors_wards, on its first wards.
defaults:
  - override /ward: varied

out: runs/ward_room
work_per_nurse: 4.8e7
ward: {nurses: [12, 20, 30], weeks: [4], varied: 24, count: 0, seed: 22}
baseline: tuned
solvers:
  tuned: {selector: tuned}
  policy: {selector: policy}
  an_eighth: {selector: tuned, effort: 0.125}
