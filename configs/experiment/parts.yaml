# @package _global_
# The policy's parts, the lookahead's and the prices on cover, taken out one at a time.
out: runs/parts
work_per_nurse: 2e6
ward: {nurses: [30, 40], count: 40}
solvers:
  whole: {}
  no_policy: {selector: tuned}
  no_observations: {selector: blind}
  no_price_control: {price_control: false}
  no_row_control: {row_control: false}
  no_lookahead: {lookahead: 0}
  no_futures: {futures: 1}
  no_learned_forecast: {learned_forecast: false}
  no_learned_end_value: {learned_end_value: false}
  no_custom_file: {use_memory: false}
  no_temperature_control: {temperature_control: false}
  # At its best: without prices, the search needs other temperatures.
  no_prices: {cover_prices: false, selector: tuned, checkpoint: "${shipped:preset.json}"}
