"""Share batches of candidates among threads, or among an executor's workers."""
