"""Proofs of how much harm no set of seeds can remove."""
