"""The compiled search, and the exact methods. It knows no file and no competition.

The search is simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) on an augmented Lagrangian
of cover. Its strongest move gives one nurse her cheapest row, which is a shortest path.

A *duty* is what a nurse does on a day: 0 for a day off, then one number for each shift. A *row* is
one nurse's duties. A *group* is the nurses who hold the same skills. *Work* is the search's own
clock: a unit is about a nanosecond on the reference machine.
"""
