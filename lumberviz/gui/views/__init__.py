"""The views in the middle of the window, one to a tab, and the results beside them."""
