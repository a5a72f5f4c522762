# @package _global_
# docs/methods.png: what the policy of tactics and the schedule run on three unlike wards.
defaults:
  - override /ward: nottingham

out: runs/tactics_timeline
seconds: 12
seeds: [1, 2, 3]
ward:
  match: ^(BCV-A.12.2|ERRVH-A|Ikegami-3Shift-DATA1)$
solvers:
  policy: {selector: policy}
  tuned: {selector: tuned}
