# Varied wards that nothing was trained or tuned on.
nurses: [12, 20, 30, 50]
weeks: [2, 4, 4, 6]
varied: 48
seed: 21
