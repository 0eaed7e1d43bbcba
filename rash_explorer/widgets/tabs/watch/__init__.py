"""The Watch tab: the network over time, and why each node changed."""
