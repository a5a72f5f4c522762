# @package _global_
# The shipped tactics.safetensors, and from the same labels those of its rivals.
defaults:
  - override /policy: tactics
  - override /algorithm: rollouts

out: runs/train_tactics
model: tactics
jobs: 2
ward: {count: 0, nurses: [], hard: 420, seed: 1}
more_wards: {hard: 90, varied: 25, nurses: [14, 20, 30, 45, 70, 120], weeks: [4, 4, 6, 8, 13], seed: 2}
# On generated wards annealing nearly always does best, so the policy would never learn when to dive.
recurring_wards:
  files:
    - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/BCV-1.8.1.ros
    - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/BCV-3.46.1.ros
    - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/BCV-A.12.2.ros
    - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/CHILD-A2.ros
    - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/GPost.ros
    - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/ORTEC02.ros
    - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/QMC-1.ros
    - ${oc.env:CURTOIS_DATA,../shared/curtois}/instances/Instance8.txt
    - ${oc.env:CURTOIS_DATA,../shared/curtois}/instances/Instance1[2348].txt
    - ${oc.env:CURTOIS_DATA,../shared/curtois}/instances/Instance20.txt
held_out: {count: 0}
environment: {least_work_per_nurse: 1e6, most_work_per_nurse: 2e8, least_work: 5e8, most_work: 6e9}
algorithm: {rivals: true, rounds: 6, fans_per_round: 100}
