"""Counterparts of the paper's figures, drawn from the tables of `rash_explorer.experiments`."""
