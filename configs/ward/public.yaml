# Random week sequences of the organisers' datasets.
datasets: [n030w4, n030w8, n040w4, n040w8, n050w4, n050w8, n060w4, n060w8,
           n080w4, n080w8, n100w4, n100w8, n120w4, n120w8]
count: 14
seed: 5
