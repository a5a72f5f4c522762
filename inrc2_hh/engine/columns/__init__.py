"""Column generation over nurses' rows (Jaumard, Semet and Vovor, 1998; Burke and Curtois, 2014).

The *master* is a linear program with a column for each row that is known. Its duals are what a
duty is paid, and pricing finds the rows that are cheapest at that pay. A dive and a search tree
turn its fractions into rosters, and its bound holds for any roster.
"""
