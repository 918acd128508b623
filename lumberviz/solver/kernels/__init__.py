"""Compiled code. A change to any file here has every kernel compiled again."""
