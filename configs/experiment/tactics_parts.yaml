# @package _global_
# Where the gain of the policy of tactics comes from. Run it after experiment=train_tactics.
defaults:
  - override /ward: hard

out: runs/tactics_parts
seconds: 4
seeds: [12]
primal_gap: true
solvers:
  policy: {selector: policy}
  schedule: {selector: policy, method_control: false}
  tuned_moves: {selector: tuned, tactics_checkpoint: "${shipped:tactics.safetensors}"}
  fixed_tactics: {tactics_checkpoint: "${shipped:tactics_fixed.safetensors}"}
  no_traits: {tactics_checkpoint: runs/train_tactics/tactics_no_traits.safetensors}
  no_costs: {tactics_checkpoint: runs/train_tactics/tactics_no_costs.safetensors}
  no_records: {tactics_checkpoint: runs/train_tactics/tactics_no_records.safetensors}
  no_whole_dives: {selector: policy, without_heuristics: [dive]}
  no_dives_on_parts: {selector: policy, without_heuristics: [dive_nurses, dive_days, dive_disputed]}
  no_kick: {selector: policy, without_heuristics: [kick]}
