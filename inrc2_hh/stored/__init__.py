"""The files that the solver keeps for itself: fitted numbers, weights, this machine's speed."""
