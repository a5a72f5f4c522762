# @package _global_
# A few seconds of training, to see the machinery work.
out: runs/quick_train
ward: {nurses: [12], weeks: [4], count: 2}
held_out: {nurses: [12], weeks: [4], count: 2}
environment: {least_work_per_nurse: 1e5, most_work_per_nurse: 2e5}
algorithm: {rounds: 2, updates_per_round: 1, environments: 2, steps_per_update: 256, batch_size: 256}
