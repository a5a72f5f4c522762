# @package _global_
# The learned value, on the true cost of whole horizons.
defaults:
  - override /algorithm: probing

out: runs/train_value
model: value
ward: {nurses: [20, 25, 30], weeks: [4, 4, 8], count: 220, seed: 13}
held_out: {nurses: [30], count: 8}
environment: {least_work_per_nurse: 2e6, most_work_per_nurse: 2e6}
policy: {hidden: [16], heats: []}
algorithm:
  rounds: 1
  probes_per_round: 220
  nudge: 0.45
  nudges: {day: 0.3, weekend: 0.6, weekday_cover: 0.35}
