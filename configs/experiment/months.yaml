# @package _global_
# The example ward's year, month after month, against planning each month alone.
out: runs/months
months: 12
seconds: 2.5
seeds: [100, 200, 300, 400]
solvers:
  alone: {use_memory: false, lookahead: 0}
  with_history: {lookahead: 0}
  and_looking_ahead: {}
