least_work_per_nurse: 1e6
most_work_per_nurse: 8e6
lookaheads: [1]
settings:
  extra_heuristics: []
  without_heuristics: []
