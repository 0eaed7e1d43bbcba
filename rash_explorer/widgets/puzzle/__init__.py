"""Beat the algorithm: place seeds by hand, and compare with greedy and the best set."""
