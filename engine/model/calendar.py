"""Times: documents hold datetimes with a fixed offset, and arithmetic uses minutes since 1970."""

import datetime as dt
import re
from dataclasses import dataclass

from engine.model.atlas import zone
from engine.model.wording import quoted

_CLOCK_TIME = re.compile(r"(\d{1,2}):(\d{2})(?::\d{2})?", re.ASCII)
_DATE_AND_TIME = re.compile(r"\d{4}-?\d{2}-?\d{2}[T ]\d", re.ASCII)
FIRST_YEAR, LAST_YEAR = 1971, 2199
NEVER = 2**40
"""A minute that is later than any time in a day."""


def minute(moment: dt.datetime) -> int:
    return int(moment.timestamp() // 60)


class BareTime(dt.datetime):
    """A time that was written as `HH:MM`. It is compared and stored as any other."""


@dataclass(frozen=True)
class Calendar:
    """A day's date and zone, which give `HH:MM` its meaning."""

    date: dt.date
    timezone: str

    @property
    def midnight(self) -> int:
        """The first minute of the date."""
        return minute(dt.datetime.combine(self.date, dt.time(), zone(self.timezone)))

    def moment(self, minute: int) -> dt.datetime:
        # Two datetimes in one named zone subtract by the wall clock; a fixed offset keeps it true.
        local = dt.datetime.fromtimestamp(minute * 60, zone(self.timezone))
        return local.replace(tzinfo=dt.timezone(local.utcoffset() or dt.timedelta()), fold=0)

    def clock_time(self, minute: int) -> str:
        """A time for a sentence: `14:05`, with the date when it is not the day's own."""
        moment = self.moment(minute)
        return f"{moment:%H:%M}" if moment.date() == self.date else f"{moment:%H:%M on %Y-%m-%d}"

    def read(self, value: str | dt.datetime) -> dt.datetime:
        """Read `HH:MM` or ISO 8601, dropping any seconds."""
        moment = self._parse(value.strip()) if isinstance(value, str) else value
        if not FIRST_YEAR <= moment.year <= LAST_YEAR:
            raise ValueError(f"the year {moment.year} is not from {FIRST_YEAR} to {LAST_YEAR}")
        moment = self.moment(minute(moment if moment.tzinfo else self._localise(moment)))
        bare = isinstance(value, str) and _CLOCK_TIME.fullmatch(value.strip())
        return BareTime.combine(moment.date(), moment.timetz()) if bare else moment

    def _parse(self, text: str) -> dt.datetime:
        try:
            if clock := _CLOCK_TIME.fullmatch(text):
                hours, minutes = int(clock[1]), int(clock[2])
                if (hours, minutes) == (24, 0):
                    return dt.datetime.combine(self.date + dt.timedelta(days=1), dt.time())
                return dt.datetime.combine(self.date, dt.time(hours, minutes))
            if _DATE_AND_TIME.match(text):
                return dt.datetime.fromisoformat(text)
        except ValueError:
            pass
        raise ValueError(f"{quoted(text)} is not a time. Write 14:30, or {self.date}T14:30")

    def _localise(self, wall: dt.datetime) -> dt.datetime:
        first, second = (wall.replace(tzinfo=zone(self.timezone), fold=fold) for fold in (0, 1))
        place = f"{wall:%H:%M on %Y-%m-%d}"
        if first.timestamp() < second.timestamp():
            raise ValueError(
                f"{place} is ambiguous in {self.timezone}, where the clocks go back. "
                f"Write {first.isoformat()} or {second.isoformat()}"
            )
        if first.timestamp() > second.timestamp():
            raise ValueError(f"{place} does not exist in {self.timezone}: the clocks skip it")
        return first
