"""A ward, its rules and rosters, the plain scorer, and rules put into words."""
