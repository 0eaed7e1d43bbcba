"""Models, their runs, and explanations of single updates."""
