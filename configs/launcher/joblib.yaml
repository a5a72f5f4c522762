# @package _global_
# The jobs of a --multirun, side by side on this machine.
defaults:
  - override /hydra/launcher: joblib

jobs: 1
hydra:
  launcher:
    n_jobs: 2
