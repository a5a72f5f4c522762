# @package _global_
# The candidates for the default where work is scarce: on the benchmark's half year and years.
defaults:
  - override /ward: benchmark

out: runs/tactics_long
seconds: 4
efforts: [1, 3, 5]
seeds: [51, 52]
primal_gap: true
ward:
  match: Instance2[0-9]
solvers:
  policy: {selector: policy}
  schedule: {selector: policy, method_control: false}
  tuned: {selector: tuned}
  usual_interval: {selector: tuned, numbers: {methods.wanted_updates: 1}}
