# @package _global_
# Where the gain of the policy of tactics comes from. Run it from a checkout.
defaults:
  - override /ward: hard

out: runs/tactics_parts
seconds: 4
seeds: [12]
primal_gap: true
solvers:
  policy: {}
  schedule: {method_control: false}
  fixed_tactics: {tactics_checkpoint: checkpoints/tactics_fixed.safetensors}
  blind_tactics: {tactics_checkpoint: checkpoints/tactics_blind.safetensors}
  tuned_moves: {selector: tuned, tactics_checkpoint: checkpoints/tactics.safetensors}
  no_whole_dives: {without_heuristics: [dive]}
  no_dives_on_parts: {without_heuristics: [dive_nurses, dive_days, dive_disputed]}
  no_kick: {without_heuristics: [kick]}
