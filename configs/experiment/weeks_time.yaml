# @package _global_
# The policy in half the time of tuned, on single weeks. The futures are fixed, or the objectives
# would differ.
out: runs/weeks_time
single_weeks: true
work_per_nurse: 8e6
efforts: [0.25, 1]
ward: {nurses: [30, 40], count: 20}
solvers:
  tuned: {selector: tuned, futures: 4}
  policy_in_half: {effort: 0.5, futures: 4}
