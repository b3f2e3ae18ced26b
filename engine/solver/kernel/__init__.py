"""The compiled loops. They allocate nothing: every buffer is made by the caller."""
