# @package _global_
# The late instances with all weeks known, at a fortieth of the allowance.
defaults:
  - override /ward: late

out: runs/late_known
share: 0.025
ward:
  reference: static_best
solvers:
  hindsight: {hindsight: true}
