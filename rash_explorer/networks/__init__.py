"""The graph type, readers, datasets and generators."""
