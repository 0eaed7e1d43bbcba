"""Ways to find greedy's picks without running every candidate in float64."""
