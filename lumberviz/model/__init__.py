"""Frozen values that check themselves. Every length is in millimetres."""
