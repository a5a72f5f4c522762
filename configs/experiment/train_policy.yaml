# @package _global_
# The shipped policy.safetensors, and from the same probes blind.safetensors and tuned.json.
defaults:
  - override /ward: varied_training
  - override /policy: steering
  - override /algorithm: probing

out: runs/train_policy
ward:
  nurses: [8, 10, 12, 14, 16, 20, 24, 30, 40, 60, 100]
  weeks: [2, 3, 4, 4, 4, 5, 6, 8, 13, 26]
  varied: 660
more_wards: {nurses: [20, 30, 30, 40, 60, 100], count: 180, seed: 1}
held_out: {nurses: [12, 20, 30], weeks: [4], count: 6, varied: 24}
environment: {least_work_per_nurse: 1e5, most_work_per_nurse: 2e7, most_work: 8e8, hindsight: 0.4}
algorithm:
  rounds: 6
  probes_per_round: 420
  rivals: true
  nudges: {span: 0.8, aim: 1.0, focus: 0.8, layers: 0.7, leniency: 0.7, count_step: 0.7, polish: 0.6,
           usual: 0.6}
