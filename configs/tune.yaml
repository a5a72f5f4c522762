defaults:
  - tune_schema
  - common
  - ward: training
  - environment: default
  - _self_
  - launcher: null
  - experiment: null

command: tune
out: runs/tune
jobs: 2
seed: 0
trials: 110
# The search's own numbers to tune as well, each with its range: +numbers.prices.softest=[0.2,2]
numbers: {}
selector: true  # whether the probabilities and the cooling are tuned
# cma: a trial plays every ward. evolution: a trial is one pair on one ward, which suits many wards.
method: cma
nudge: 0.35  # of evolution, on the log of each number
ward:
  count: 24

hydra:
  help:
    header: |-
      Tune the fixed probabilities and the cooling of the selector "tuned" with Optuna.

      example:
        inrc2-hh tune trials=3 ward.count=2
