# @package _global_
# What experiment=fine_rounds_train made of the wards in wards/, against the shipped policy.
out: runs/fine_rounds
seconds: 4
primal_gap: true
ward: {count: 0, files: [wards/*.txt]}
seeds: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
solvers:
  shipped: {selector: policy, method_control: false}
  fine_tuned: {checkpoint: runs/fine_rounds_train/policy.safetensors}
  default: {}
