"""The problem as the competition's rules state it: plain records, their checks and their score."""
