"""Flat stock: plates and other polygons."""
