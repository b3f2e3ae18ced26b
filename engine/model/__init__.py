"""The documents that Skymend reads and writes: a day, its events and its plans."""
