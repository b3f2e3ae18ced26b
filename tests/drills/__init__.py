"""Bounded trials of real servers on loopback: `python -m tests.drills --help`."""
