# Training keeps the checkpoint that does best on these.
nurses: [30, 45, 55, 70]
count: 48
seed: 2
