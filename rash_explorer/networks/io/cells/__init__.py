"""What every step needs to know of cells: how a line splits, and what a cell's text means."""
