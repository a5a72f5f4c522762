"""The compiled state: its arrays, how they are laid out, and the moves that keep costs right."""
