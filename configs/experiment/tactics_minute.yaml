# @package _global_
# The three candidates for the default, with a minute for each ward. Run it with ward=benchmark too.
defaults:
  - override /ward: nottingham

out: runs/tactics_minute
seconds: 60
seeds: [2, 3]
primal_gap: true
solvers:
  policy: {selector: policy}
  schedule: {selector: policy, method_control: false}
  tuned: {selector: tuned}
