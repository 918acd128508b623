"""The window: one document with its undo stack, one worker, and a file for each panel."""
