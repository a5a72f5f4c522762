# @package _global_
# A minute on each Nottingham ward.
defaults:
  - override /ward: nottingham

out: runs/nottingham
seconds: 60
