# @package _global_
# Each heuristic taken out in turn, on single weeks.
out: runs/heuristics
single_weeks: true
work_per_nurse: 3e6
ward: {count: 32}
solvers:
  whole: {}
  no_swap: {without_heuristics: [swap]}
  no_long_swap: {without_heuristics: [long_swap]}
  no_skill_swap: {without_heuristics: [skill_swap]}
  no_shift_change: {without_heuristics: [shift_change]}
  no_block_change: {without_heuristics: [block_change]}
  no_block_move: {without_heuristics: [block_move]}
  no_best_row: {without_heuristics: [best_row]}
