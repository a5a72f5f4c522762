nurses: [20, 25, 30, 35, 40, 50, 60, 80]
count: 96
seed: 1
