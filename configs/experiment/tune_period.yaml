# @package _global_
# The numbers for any ward's whole period, which ship as checkpoints/period.json.
defaults:
  - override /ward: varied_training

out: runs/tune_period
method: evolution
selector: false
trials: 1800
ward: {count: 0}
environment: {least_work_per_nurse: 5e5, most_work_per_nurse: 6e6}
numbers:
  period:
    leaning: [0.02, 1]
    heat: [0.1, 10]
    minimum: [1, 20]
    rows_a_pricing: [0.1, 4]
    shortest_span: [7, 56]
    longest_span: [14, 200]
    band: [1, 6]
    layers: [2, 40]
    choices: [2, 16]
    count_step: [0.2, 20]
  period_prices:
    first: [1, 300]
    softest: [0.05, 10]
    stiffest: [1, 100]
    usual: [5, 300]
    dearest: [1, 20]
    drift: [2, 200]
    polish: [2, 60]
    fewest_pricings: [2, 100]
