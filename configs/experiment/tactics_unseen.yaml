# @package _global_
# experiment=tactics on the Nottingham wards of the families that nothing was trained on.
defaults:
  - tactics
  - override /ward: nottingham

out: runs/tactics_unseen
seeds: [41, 42, 43]
ward:
  match: ^(?!BCV|CHILD|GPost|ORTEC|QMC)
