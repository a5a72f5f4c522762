# @package _global_
# Fine-tuning: the shipped policy, trained further on the wards that ward.files names.
defaults:
  - override /policy: steering
  - override /algorithm: probing

out: runs/fine_train
ward: {count: 0}
held_out: {count: 0}
environment: {least_work_per_nurse: 2e5, most_work_per_nurse: 2e6}
policy: {start: shipped}
algorithm: {rounds: 4, probes_per_round: 100}
