"""Exact answers about a ward: feasibility and conflicts from HiGHS, and a lower bound."""
