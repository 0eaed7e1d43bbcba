"""Step 2 of reading: one module for each format, which turns its text into a `Table`."""
