"""The rules across nurses: a min-cost flow in each cell, and the multipliers on those flows.

A *cell* of cover is a day and a shift. It has a column for each skill.
"""
