# @package _global_
# One Slurm job for each job of a --multirun. Name your partition as hydra.launcher.partition=...
defaults:
  - override /hydra/launcher: submitit_slurm

jobs: 1
hydra:
  launcher:
    cpus_per_task: ${jobs}
    mem_gb: 4
    timeout_min: 240
