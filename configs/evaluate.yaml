defaults:
  - evaluate_schema
  - common
  - ward: generated
  - _self_
  - launcher: null
  - experiment: null

command: evaluate
out: runs/evaluate  # Finished runs in this folder are reused.
jobs: 2
seeds: [1]
share: 0.1  # of the competition's allowance, for each week
seconds: null  # for each week of the competition, or for a ward's whole period, in place of a share
work_per_nurse: null  # units of work for each week, in place of a share
efforts: [1.0]  # factors on that budget: every solver runs at each
single_weeks: false  # one week of each instance, compared on the search's own objective
months: 0  # if set, each of ward.files, or else the example ward, is planned for so many months
judging_draws: 0  # if set, a single week is held and judged in so many fresh draws of futures
primal_gap: false  # also compare the solvers by their mean primal gap
room: false  # and give that of the baseline's best rival, and of each instance's own best
traits: false  # also say what the wards are like
solvers: {}  # label: settings. With none, the default solver runs as "ours".
baseline: null  # what the others are compared with; by default the first
only: null  # run this solver alone and write no tables: for sweeps

hydra:
  help:
    header: |-
      Run solvers over instances and seeds, and write tables and plots.

      example:
        inrc2-hh evaluate experiment=quick
