"""Whether the competition's hard constraints can hold."""
