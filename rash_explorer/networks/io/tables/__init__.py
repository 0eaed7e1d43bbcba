"""Step 3 of reading: find the edge list or the matrix in a `Grid`, and give it as a `Table`."""
