"""One present across the days: which are in play, and which of them a call or an event is for."""
