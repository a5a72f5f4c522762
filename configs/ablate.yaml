defaults:
  - evaluate_schema
  - common
  - ward: generated
  - _self_
  - launcher: null
  - experiment: selectors

command: evaluate
out: runs/ablate
jobs: 2

hydra:
  help:
    header: |-
      Run an experiment that compares variants of the solver. The keys are those of evaluate.

      example:
        inrc2-hh ablate experiment=quick
