# For fitting: other week sequences of public datasets, and generated wards.
datasets: [n030w4, n030w8, n040w4, n040w8, n050w4, n060w4, n060w8, n080w4, n080w8, n100w4, n100w8, n120w4]
nurses: [30, 45, 60, 80]
count: 40
seed: 6
