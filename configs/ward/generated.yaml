# Generated wards that nothing was trained or tuned on.
nurses: [30, 40, 50, 60]
count: 8
seed: 3
