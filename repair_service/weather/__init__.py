"""Aviation data, and the events that follow from it. Nothing here uses a clock or a database."""
