"""Seeded wards, for examples, tests and training."""
