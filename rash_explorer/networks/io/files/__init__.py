"""Step 1 of reading: from a path or an open file to bytes, and from bytes to text."""
