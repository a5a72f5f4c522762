# @package _global_
# Candidate weeks against one long search, at about the full allowance. Each chosen week is held,
# and judged in 32 futures that neither search saw.
defaults:
  - override /ward: public

out: runs/candidates
single_weeks: true
judging_draws: 4
work_per_nurse: 6e8
ward: {datasets: [n030w4, n030w8], count: 16, seed: 11}
solvers:
  one_search: {candidates: 1}
  candidates: {}
