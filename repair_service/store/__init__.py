"""The database: days with their events and plans, bookings, weather and the outbox."""
