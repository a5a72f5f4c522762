"""The compiled state of a window, its incremental costs, and the heuristics that change it."""
