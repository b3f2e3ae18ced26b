"""The database: days, their events and plans, and tokens."""
