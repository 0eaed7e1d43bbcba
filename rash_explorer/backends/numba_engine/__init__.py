"""The ``"numba"`` back end: compiled kernels that run many trials side by side on the CPU."""
