# @package _global_
# What experiment=fine_tactics_train made of the wards in wards/, against the shipped policy.
out: runs/fine_tactics
seconds: 4
primal_gap: true
ward: {count: 0, files: [wards/*.txt]}
seeds: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
solvers:
  shipped: {selector: policy}
  fine_tuned: {tactics_checkpoint: runs/fine_tactics_train/tactics.safetensors}
  default: {}
