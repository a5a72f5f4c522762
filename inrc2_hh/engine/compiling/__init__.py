"""How kernels are compiled by Numba, kept on disk, and kept off the clock."""
