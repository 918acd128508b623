"""The three nested recursions: `bucking` (z), `flitching` (x) and `edging` (y).

docs/algorithm.md explains how the parts fit together.
"""
