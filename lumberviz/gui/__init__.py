"""The window: its state, files in and out, widgets, inputs and views."""
