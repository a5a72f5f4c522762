defaults:
  - train_schema
  - common
  - ward: training
  - ward@held_out: held_out
  - environment: default
  - policy: default
  - algorithm: ppo
  - _self_
  - launcher: null
  - experiment: null

command: train
out: runs/train/${hydra:job.override_dirname}  # A run that is started again resumes from here.
seed: 0
jobs: 1  # PPO cannot use more.
model: policy  # or value, or tactics

hydra:
  run:
    dir: runs/train
  job:
    config:
      override_dirname:
        exclude_keys: [algorithm.rounds, jobs, launcher]
  help:
    header: |-
      Train the policy, with PPO or by probing. It writes policy.safetensors after each round.

      example:
        inrc2-hh train experiment=quick_train
