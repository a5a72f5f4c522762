"""The shipped weights and fitted parameters."""
