"""How often each token may be used."""

import time

from repair_service.access.roles import Crew, User
from repair_service.errors import TooFast

BURST_S = 10
"""A token may spend this many seconds of its rate at once."""


class RateLimiter:
    """A leaky bucket for each user, kept as the time at which it will be empty."""

    def __init__(self, rate_per_s: float) -> None:
        self._rate_per_s = rate_per_s
        self._empty_at: dict[str, float] = {}

    def count(self, user: User | Crew) -> None:
        """Count one request or message, or raise `TooFast`."""
        now = time.monotonic()
        empty_at = max(self._empty_at.get(user.name, now), now)
        if empty_at - now >= BURST_S:
            raise TooFast(f"more than {self._rate_per_s:g} requests a second on this token")
        self._empty_at[user.name] = empty_at + 1 / self._rate_per_s
