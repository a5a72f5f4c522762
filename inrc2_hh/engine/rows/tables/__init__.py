"""A nurse's row under any rules, for a period of any length.

Every rule on a row becomes one of three things. Rules on cells are a table of costs by day and
duty. Runs and sequences are finite automata with costs on their transitions. A count rule is a
*resource*, which duties use up; it has one *count*, with limits, for each of its spans of days.
"""
