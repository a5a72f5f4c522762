least_work_per_nurse: 1e6
most_work_per_nurse: 8e6
lookaheads: [1]
methods: false  # If true, probing and tune play a ward's period with its methods, as plan does.
settings:
  extra_heuristics: []
  without_heuristics: []
