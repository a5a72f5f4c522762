"""The planner's workbook: the tables of a ward, its roster, and the sheets of results."""
