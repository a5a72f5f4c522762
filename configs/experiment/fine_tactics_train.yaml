# @package _global_
# Fine-tuning: the shipped policy of tactics, trained further on the wards that ward.files names.
defaults:
  - override /policy: tactics
  - override /algorithm: rollouts

out: runs/fine_tactics_train
model: tactics
jobs: 2
ward: {count: 0}
held_out: {count: 0}
# About what --timeout 4 gives, whatever the ward's size.
environment: {least_work: 2.4e9, most_work: 2.4e9}
policy: {start: shipped}
algorithm: {rounds: 2, fans_per_round: 12, decay: 15.0}
