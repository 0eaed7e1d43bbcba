"""The map in a browser: its JavaScript, the data that it draws, and a page that holds both."""
