# Larger than any ward in training.
nurses: [120, 160]
count: 20
seed: 4
