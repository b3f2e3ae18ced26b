"""The log: which events are admitted, and what each does to the state."""
