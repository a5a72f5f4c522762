"""How kernels are compiled by Numba, kept on disk, and kept off the clock.

Importing this package does not import Numba.
"""

# The kernels that a job needs: the import paths of functions that each list some of them.
Kernels = tuple[str, ...]


def period_kernels(with_bound: bool = False) -> Kernels:
    """What searching any ward's period needs, and perhaps bounding its cost."""
    search = ("inrc2_hh.engine.warm_up:table_entries",)
    if with_bound:
        return (*search, "inrc2_hh.engine.rows.tables.relaxation:entries")
    return search
