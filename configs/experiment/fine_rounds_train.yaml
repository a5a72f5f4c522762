# @package _global_
# Fine-tuning: the shipped policy of the rounds' moves, on the wards that ward.files names.
defaults:
  - override /policy: rounds
  - override /algorithm: probing

out: runs/fine_rounds_train
jobs: 2
ward: {count: 0}
held_out: {count: 0}
# The work of a round, whatever the ward's size.
environment: {methods: true, least_work: 4e8, most_work: 4e8}
policy: {start: shipped}
algorithm: {rounds: 5, probes_per_round: 40, nudge: 0.6, decay: 20.0}
