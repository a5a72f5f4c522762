# @package _global_
# The Slurm launcher's stand-in on this machine, to try a sweep before sending it.
defaults:
  - override /hydra/launcher: submitit_local

jobs: 1
