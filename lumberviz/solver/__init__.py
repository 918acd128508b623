"""The three nested recursions: logs along a `stem`, and flitches and boards in a `log`.

docs/algorithm.md explains how the parts fit together.
"""
