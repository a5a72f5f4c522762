least_work_per_nurse: 1e6
most_work_per_nurse: 8e6
lookaheads: [1]
methods: false  # If true, probing trains the moves of the rounds among a ward's methods.
settings:
  extra_heuristics: []
  without_heuristics: []
