defaults:
  - probing_schema

rounds: 6  # After each, the network is fitted to all probes so far and the run is saved.
probes_per_round: 100  # A probe is four plays of one ward.
nudge: 0.45  # the deviation of the nudge on each output
nudges: {}  # by the output's name, where it differs
decay: 60.0  # how firmly the weights are held to those at the start
least_bend: 0.03  # a usual nudge is taken to cost at least this share of a ward's spread
epochs: 250
rivals: false  # also fit blind.safetensors and tuned.json, from the same probes
