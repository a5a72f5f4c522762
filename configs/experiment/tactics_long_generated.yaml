# @package _global_
# experiment=tactics_long on large generated wards that nothing was trained or tuned on.
defaults:
  - tactics_long
  - override /ward: varied

out: runs/tactics_long_generated
efforts: [1, 3]
seeds: [51]
ward: {nurses: [50, 100, 150], weeks: [26, 52], varied: 20, count: 0, seed: 54, match: ""}
