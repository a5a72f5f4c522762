# @package _global_
# CP-SAT at the full allowance, against us in a tenth of that.
defaults:
  - override /ward: late

out: runs/peer
share: 1.0
ward:
  match: n030w4_1_6-2|n040w4_0|n050w4_0_0|n060w4_1_6|n080w4_2_4|n120w4_1_4
solvers:
  cp_sat: {peer: true}
  ours: {effort: 0.1, futures: 1}  # The peer plans against expected cover too.
