"""A sawyer's own pattern: what it is, what a hand does to it, and what it gives on a log."""
