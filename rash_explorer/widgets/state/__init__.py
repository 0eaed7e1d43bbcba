"""The one observable state of an explorer, and the background work that updates it."""
