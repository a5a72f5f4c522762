"""Other people's solvers on our problems, to measure ours against."""
