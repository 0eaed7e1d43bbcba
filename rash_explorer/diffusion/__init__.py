"""Diffusion models, their runs, and the explanation of one update."""
