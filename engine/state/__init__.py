"""From events to the day as it stands: what is admitted, what has flown and what remains."""
