"""The six seed heuristics that the paper sets beside greedy. None of them simulates anything."""
