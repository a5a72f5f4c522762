defaults:
  - fit_schema
  - common
  - ward: mixed
  - ward@forecast_ward: training
  - _self_
  - launcher: null

command: fit
out: runs/fit
jobs: 2
seed: 0
forecast_ward:
  nurses: [20, 25, 30, 35, 40, 50, 60, 80]
  count: 48
solver:
  selector: tuned
work_per_nurse: 3e6
runs: 400
# The values to fit, each with the range to try. Others keep their shipped value.
ranges:
  # Runs with less work have one future, and fit cover.spread, .optimum and .minimum instead.
  futures:
    spread: [0.7, 1.4]
    minimum: [10, 80]
  end:
    temperature: [2.5, 7]
    value_temperature: [2, 9]
    softness: [0.1, 0.7]
    ceiling: [22, 38]
    load: [0.9, 1.06]

hydra:
  help:
    header: |-
      Fit the demand forecast's prior, and the values of cover and of the window's end.

      example:
        inrc2-hh fit ward=generated ward.count=2 forecast_ward.count=2 runs=4
