"""The ``"cupy"`` back end: batches on a CUDA device."""
