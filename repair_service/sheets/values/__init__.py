"""Cells as people fill them, read as the values of a day. Each reader raises `ValueError`."""
