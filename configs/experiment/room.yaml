# @package _global_
# How much any selector could gain on single weeks: what tuned itself gains from more work.
out: runs/room
single_weeks: true
work_per_nurse: 8e6
ward: {count: 20}
solvers:
  tuned: {selector: tuned, futures: 4}
  sixteen_times: {selector: tuned, futures: 4, effort: 16}
