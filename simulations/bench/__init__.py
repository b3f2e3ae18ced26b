"""The optimiser timed beside its peers and beside the paper's method."""
