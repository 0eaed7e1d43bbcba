"""Turn batches of candidate seeds into scores."""
