defaults:
  - ppo_schema

rounds: 4  # After each, the policy is evaluated and the run is saved.
updates_per_round: 18
environments: 8
steps_per_update: 512  # for each environment
batch_size: 1024
epochs: 4
learning_rate: 5e-4
gae_lambda: 1.0
clip_range: 0.2
entropy: 0.0
# Under soft cover the true cost says little until late in a run.
shaping: 30.0  # the gap to the baseline counts as progress ** shaping
lead_limit: 3.0  # and as this many percent at most
