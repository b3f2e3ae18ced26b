"""Days that have yet to be flown: the standing fleet, bookings, the inbox and the nightly job."""
