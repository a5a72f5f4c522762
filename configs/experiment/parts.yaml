# @package _global_
# The lookahead's parts, temperature control and the prices on cover, taken out one at a time.
out: runs/parts
work_per_nurse: 3e6
ward: {count: 60}
solvers:
  whole: {}
  no_lookahead: {lookahead: 0}
  no_futures: {futures: 1}
  no_learned_forecast: {learned_forecast: false}
  no_learned_end_value: {learned_end_value: false}
  no_custom_file: {use_memory: false}
  no_temperature_control: {temperature_control: false}
  # At its best: without prices, the search needs other temperatures.
  no_prices: {cover_prices: false, selector: tuned, checkpoint: checkpoints/preset.json}
