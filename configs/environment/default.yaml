least_work_per_nurse: 7e5
most_work_per_nurse: 6e6
lookaheads: [1]
settings:
  extra_heuristics: []
  without_heuristics: []
