hidden: [32, 32]
heats: [0.5, 0.7, 1.0, 1.4, 2.0]  # the factors that it may put on the tuned cooling
sees: null  # names of observations; null for all
start_from_tuned: true  # its first probabilities are those of "tuned", not uniform ones
