"""The docked panels: the inputs, and the results."""
