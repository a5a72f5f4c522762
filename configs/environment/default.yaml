least_work_per_nurse: 5e5
most_work_per_nurse: 6e6
lookaheads: [1, 2]
settings:
  extra_heuristics: []
  without_heuristics: []
