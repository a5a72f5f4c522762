nurses: [30, 35, 40, 50, 60, 70]
count: 72
seed: 1
