"""Comparing solvers: runs, tables and plots."""
