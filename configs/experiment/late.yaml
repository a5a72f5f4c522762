# @package _global_
# The headline: all 28 late instances at a tenth of the allowance.
defaults:
  - override /ward: late

out: runs/late
share: 0.1
