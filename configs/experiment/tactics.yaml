# @package _global_
# The policy against its rivals at 4 and 12 seconds. Choose the wards with ward=.
defaults:
  - override /ward: hard

out: runs/tactics
seconds: 4
efforts: [1, 3]
seeds: [11]
primal_gap: true
solvers:
  policy: {}
  tuned: {selector: tuned}
  tuned_methods: {method_control: false}  # The fixed schedule, with the policy's moves.
  blind: {selector: blind}
  bandit: {selector: bandit}
  tuned_twice: {selector: tuned, effort: 2}
