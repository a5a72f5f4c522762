# Training keeps the checkpoint that does best on these.
nurses: [20, 30, 45, 70]
count: 48
seed: 2
