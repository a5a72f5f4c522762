# @package _global_
# CP-SAT on all cores, from our first roster, against us at equal CPU time, on eight Nottingham wards.
defaults:
  - override /ward: nottingham

out: runs/nottingham_peer
seconds: 20
jobs: 1  # CP-SAT takes every core.
ward:
  match: ^(BCV-3.46.1|BCV-A.12.2|Ikegami-3Shift-DATA1.1|ORTEC02|QMC-2|SINTEF|Valouxis-1|WHPP)$
solvers:
  cp_sat: {peer: true}
  ours: {}
