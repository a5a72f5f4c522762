# @package _global_
# What experiment=fine_train made of the wards in wards/, against the shipped policy.
out: runs/fine
work_per_nurse: 7.5e5
ward: {count: 0, files: [wards/*.txt]}
seeds: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25,
        26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48]
solvers:
  shipped: {selector: policy, method_control: false}
  fine_tuned: {checkpoint: runs/fine_train/policy.safetensors}
  default: {}
