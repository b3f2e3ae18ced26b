"""Where and when to base the fleet: a search over moves, judged on days that it never saw."""
