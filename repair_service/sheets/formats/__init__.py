"""Each kind of file, read into the same grid of cells."""
