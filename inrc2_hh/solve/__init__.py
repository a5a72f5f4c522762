"""From a problem and a budget to a roster: the clock, episodes, and candidates."""
