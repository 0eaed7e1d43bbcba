"""Step 3 of reading: where the table is in rows of cells, and what the cells hold."""
