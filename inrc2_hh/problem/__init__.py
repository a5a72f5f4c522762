"""The problem as the competition's rules state it: plain objects, their checks and the scorer."""
