"""Objectives, greedy search, bounds and heuristics."""
