# @package _global_
# Eight seeds at 4 seconds, on the public wards where selectors differ. Run it with ward=benchmark too.
defaults:
  - override /ward: nottingham

out: runs/tactics_seeds
seconds: 4
seeds: [41, 42, 43, 44, 45, 46, 47, 48]
primal_gap: true
ward:
  match: (BCV-(1.8.[12]|1.9.[12]|A.12.2)|CHILD-A2|Ikegami-3Shift.*|ORTEC02|QMC-1|Valouxis-1|Instance([578]|1[23468]))$
solvers:
  policy: {selector: policy}
  tuned: {selector: tuned}
  blind: {selector: blind}
  bandit: {selector: bandit}
  schedule: {selector: policy, method_control: false}
