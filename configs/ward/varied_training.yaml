# Varied wards to tune and train on. They are small, so that many can be played.
nurses: [10, 14, 20, 28, 40]
weeks: [2, 3, 4, 5]
varied: 200
seed: 20
