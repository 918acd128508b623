"""Drawings. Each takes a pen, which holds matplotlib axes, and knows nothing of widgets."""
