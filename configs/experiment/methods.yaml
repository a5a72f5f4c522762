# @package _global_
# The methods, taken out a few at a time, on eight Nottingham wards.
defaults:
  - override /ward: nottingham

out: runs/methods
seconds: 6
ward:
  match: ^(BCV-3.46.1|BCV-A.12.2|Ikegami-3Shift-DATA1.1|ORTEC02|QMC-2|SINTEF|Valouxis-1|WHPP)$
solvers:
  whole: {}
  no_dives: {without_heuristics: [dive, dive_nurses, dive_days, dive_disputed]}
  no_rounds: {without_heuristics: [restart, kick]}
  no_kick_or_window: {without_heuristics: [kick, window, whole_window]}
