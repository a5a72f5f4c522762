# @package _global_
# Whole horizons with the network that experiment=train_value makes, against none.
out: runs/value
work_per_nurse: 2e6
ward: {nurses: [30], count: 120, seed: 14}
solvers:
  without: {}
  with: {value_checkpoint: runs/train_value/value.safetensors}
