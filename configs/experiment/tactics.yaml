# @package _global_
# The policy against its rivals at 4 and 12 seconds. Choose the wards with ward=.
defaults:
  - override /ward: hard

out: runs/tactics
seconds: 4
efforts: [1, 3]
seeds: [21]
primal_gap: true
solvers:
  policy: {selector: policy}
  blind: {selector: blind}
  bandit: {selector: bandit}
  fixed_tactics: {selector: tuned, tactics_checkpoint: "${shipped:tactics_fixed.safetensors}"}
  # Under these, the methods follow the fixed schedule.
  schedule: {selector: policy, method_control: false}
  tuned: {selector: tuned}
  tuned_twice: {selector: tuned, effort: 2}
