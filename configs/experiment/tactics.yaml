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
  # These three choose the methods at 12 seconds too, where by default the schedule would.
  policy: {numbers: {shares.ample_work: 1.5e10}}
  blind: {selector: blind, numbers: {shares.ample_work: 1.5e10}}
  bandit: {selector: bandit, numbers: {shares.ample_work: 1.5e10}}
  tuned: {selector: tuned}
  tuned_tactics: {selector: tuned, tactics_checkpoint: checkpoints/tactics_fixed.safetensors}
  tuned_methods: {method_control: false}  # The fixed schedule, with the policy's moves.
  tuned_twice: {selector: tuned, effort: 2}
