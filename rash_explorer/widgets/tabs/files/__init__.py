"""Files in and out: open, upload, download, and show code."""
