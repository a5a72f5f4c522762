# Generated wards that are hard to solve, and that nothing was trained or tuned on.
hard: 40
seed: 31
