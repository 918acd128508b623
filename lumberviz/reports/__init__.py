"""A plan as people read it: sawing steps, summaries, recovery, log scales and curves."""
