"""Questions that take many solves, a file for each."""
