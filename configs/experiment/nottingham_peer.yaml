# @package _global_
# CP-SAT on all cores, from our first roster, against us at equal CPU time, on the Nottingham wards.
defaults:
  - override /ward: nottingham

out: runs/nottingham_peer
seconds: 60
jobs: 1  # CP-SAT takes every core.
solvers:
  cp_sat: {peer: true}
  ours: {}
