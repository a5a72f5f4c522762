"""A ward in one file: our text format, the workbook, or an instance of the shift benchmark.

The text format and the workbook hold the same tables. Each is read into a `Document` of cells,
and `build` turns that into a ward.
"""
