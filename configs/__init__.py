"""Hydra groups and named experiments."""
