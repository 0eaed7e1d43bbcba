"""Step 2 of reading: one module for each format, which gives a `Grid` or a `Table`."""
