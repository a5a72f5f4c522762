# @package _global_
# The eight smallest late instances at the full allowance.
defaults:
  - override /ward: late

out: runs/late_full
share: 1.0
ward:
  match: ^n0[34]0
