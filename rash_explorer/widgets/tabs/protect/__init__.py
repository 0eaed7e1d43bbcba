"""The Protect tab: ask for seeds, and see what they achieve."""
