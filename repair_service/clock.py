"""The time at which repairs run."""

import datetime as dt
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

DAY = dt.timedelta(days=1)

ClockMode = Literal["real", "events"]


def utc_now() -> dt.datetime:
    return dt.datetime.now(dt.UTC)


@dataclass(frozen=True)
class Clock:
    mode: ClockMode
    now: Callable[[], dt.datetime | None]
    """None under the events clock, where each day keeps the time of its latest event."""
    speed: float

    @classmethod
    def of(cls, mode: ClockMode) -> "Clock":
        return cls(mode, utc_now, 1) if mode == "real" else cls(mode, lambda: None, 0)

    @classmethod
    def fast(cls, start: dt.datetime, speed: float) -> "Clock":
        """A real clock that reads `start` now and runs `speed` times as fast as the wall's."""
        began, start = time.monotonic(), start.astimezone(dt.UTC)
        return cls(
            "real", lambda: start + dt.timedelta(seconds=(time.monotonic() - began) * speed), speed
        )
