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
  # Under these three, the methods follow the fixed schedule.
  policy: {}
  tuned: {selector: tuned}
  tuned_twice: {selector: tuned, effort: 2}
  # These pick the methods too.
  tactics: {method_control: true}
  blind_tactics: {selector: blind, method_control: true}
  bandit_tactics: {selector: bandit, method_control: true}
  fixed_tactics: {selector: tuned, tactics_checkpoint: checkpoints/tactics_fixed.safetensors}
