# The 28 instances of the competition's first round. For reporting only: never tune on them.
table: late-instances.csv
reference: competition_best
