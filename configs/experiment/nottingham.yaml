# @package _global_
# A minute on each Nottingham ward that can be read.
defaults:
  - override /ward: nottingham

out: runs/nottingham
seconds: 60
