# @package _global_
# Who should pick the methods at 12 seconds, on the wards where it matters most.
defaults:
  - override /ward: nottingham

out: runs/tactics_ample
seconds: 12
seeds: [13, 14, 15]
primal_gap: true
ward:
  match: (BCV-1.9.2|BCV-A.12.2|CHILD-A2|Ikegami-3Shift.*|Instance(8|13|18))$
solvers:
  tactics: {numbers: {shares.ample_work: 1.5e10}}
  schedule: {method_control: false}
