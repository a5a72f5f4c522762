rounds: 4  # After each, the policy is evaluated and the run is saved.
updates_per_round: 14
environments: 8
steps_per_update: 512  # for each environment
batch_size: 1024
epochs: 4
learning_rate: 5e-4
gae_lambda: 0.98
clip_range: 0.2
entropy: 0.002
shaping: 2.0  # the gap to the baseline counts as progress ** shaping until the episode ends
lead_limit: 5.0  # and, until then, as this many percent at most
