# @package _global_
# The policy's parts, taken out one at a time, on a month of varied wards.
defaults:
  - override /ward: varied

out: runs/ward_parts
work_per_nurse: 7.5e5
ward: {nurses: [12, 20, 30], weeks: [4], varied: 240, count: 0, seed: 23}
solvers:
  whole: {selector: policy}
  no_policy: {selector: tuned}
  no_observations: {selector: blind}
  no_temperature_control: {selector: policy, temperature_control: false}
  no_price_control: {selector: policy, price_control: false}
  no_row_control: {selector: policy, row_control: false}
