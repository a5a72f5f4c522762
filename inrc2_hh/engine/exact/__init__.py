"""Exact answers about the hard constraints, from HiGHS."""
