"""Stems as harvesters record them, a file for each format."""
