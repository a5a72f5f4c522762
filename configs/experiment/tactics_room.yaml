# @package _global_
# How much a choice of methods could gain: unlike fixed schedules, and an oracle.
defaults:
  - override /ward: hard

out: runs/tactics_room
seconds: 2.5
seeds: [1, 2]
room: true
traits: true
ward: {hard: 12}
solvers:
  policy: {selector: policy}
  oracle: {selector: policy, oracle: true}
  schedule: {selector: policy, method_control: false}
  one_round:
    selector: policy
    method_control: false
    numbers: {shares.fewest_rounds: 1000, shares.fewest_dives: 1000}
  all_methods:
    selector: policy
    method_control: false
    numbers: {shares.fewest_dives: 1e-6}
  many_rounds:
    selector: policy
    method_control: false
    numbers: {shares.fewest_rounds: 1e-6, shares.longest_round: 0.3, shares.restart: 1000}
    without_heuristics: [relax, dive]
  whole_dives:
    selector: policy
    method_control: false
    numbers: {shares.fewest_dives: 1e-6, shares.dive: 10}
