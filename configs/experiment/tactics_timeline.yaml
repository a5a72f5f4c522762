# @package _global_
# docs/methods.png: what the policy and the schedule run on three unlike wards.
defaults:
  - override /ward: nottingham

out: runs/tactics_timeline
seconds: 12
seeds: [1, 2, 3]
ward:
  match: ^(ERRVH-A|Ikegami-3Shift-DATA1|ORTEC02)$
solvers:
  policy: {numbers: {shares.ample_work: 1.5e10}}
  tuned: {selector: tuned}
