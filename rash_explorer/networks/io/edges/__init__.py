"""Step 4 of reading: from a `Table` to signed edges, by the same rules for every input."""
