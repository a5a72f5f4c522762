"""How kernels are compiled by Numba, kept on disk, and kept off the clock.

Importing this package does not import Numba.
"""

# The kernels that a job needs: the import paths of functions that each list some of them.
Kernels = tuple[str, ...]


def period_kernels() -> Kernels:
    """What searching any ward's period needs."""
    return (
        "inrc2_hh.engine.warm_up:table_entries",
        "inrc2_hh.engine.columns.descent:entries",
        "inrc2_hh.engine.pricing.pricer:entries",
    )
