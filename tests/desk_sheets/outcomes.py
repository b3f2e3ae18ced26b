"""What a sheet should come to, and the verdict on what a reader made of it."""

import datetime as dt
import re
from dataclasses import dataclass, field

from engine import InputError
from engine.model.day import Request

_PLACE = re.compile(r"\b(row|sheet|column)s?\b", re.IGNORECASE)
_PLANE = {
    "stretchers": 2,
    "level_of_care": "critical",
    "escort_capacity": (2, 1),
    "airspeed_kt": 250,
    "fuel_cost_per_hour": 600,
    "charter_cost_per_hour": 1200,
    "advanced_charter_cost_per_hour": 1800,
    "detention_cost_per_hour": 300,
}
DAY = {
    "date": dt.date(2027, 1, 13),
    "timezone": "America/Toronto",
    "requests": [],
    "aircraft": [
        _PLANE | {"id": "YQT-1", "base": "CYQT", "start": "07:00"},
        _PLANE | {"id": "YXL-1", "base": "CYXL", "start": "08:30"},
    ],
}
"""Every sheet is read for this Wednesday, on Eastern Standard Time."""


def trip(airports, after=None, before=None, **fields):
    """A whole request but for its id and note, which count only if given."""
    origin, destination = airports.split()
    window = {"pickup_after": after or "00:00", "dropoff_before": before}
    usual = {name: f.default for name, f in Request.model_fields.items() if not f.is_required()}
    del usual["note"]
    return usual | {"origin": origin, "destination": destination} | window | fields


def plane(id, base, start, **fields):
    return _PLANE | {"id": id, "base": base, "start": start} | fields


@dataclass
class Outcome:
    requests: list | None = None
    aircraft: list | None = None
    settings: dict = field(default_factory=dict)
    """Of the rules and the wind."""
    warns: tuple = ()
    """Words that the warnings hold."""
    refusal: tuple | None = None
    """Words that a refusal holds, where a refusal is right."""

    def verdict(self, read):
        """`right`, `refused` where it could have been read, `unclear`, or `misread`; and why."""
        try:
            reading = read()
        except InputError as error:
            if self.refusal is not None and _holds(str(error), self.refusal):
                return "right", str(error)
            return "refused" if _PLACE.search(str(error)) else "unclear", str(error)
        day, said = reading.day, "\n".join(map(str, reading.warnings))
        settings = day.rules.model_dump() | day.wind.model_dump()
        got = [_shown(day.requests, self.requests), _shown(day.aircraft, self.aircraft)]
        right = (
            (self.requests is not None or self.aircraft is not None or self.settings)
            and got == [self.requests, self.aircraft]
            and all(_plain(settings[name]) == value for name, value in self.settings.items())
            and _holds(said, self.warns)
        )
        return "right" if right else "misread", f"{got}\n{said}"


def reads(*requests, **more):
    return Outcome(requests=list(requests), **more)


def fleet(*aircraft, **more):
    return Outcome(aircraft=list(aircraft), **more)


def refused(*words):
    return Outcome(refusal=words)


def _holds(text, words):
    return all(word.lower() in text.lower() for word in words)


def _shown(records, expected):
    if expected is None:
        return None
    if len(records) != len(expected):
        return [record.id for record in records]
    pairs = zip(records, expected, strict=True)
    return [{name: _plain(getattr(got, name), name) for name in fields} for got, fields in pairs]


def _plain(value, name=""):
    if value is None and name == "pickup_after":
        return "00:00"
    if isinstance(value, dt.datetime):
        eastern = value.astimezone(dt.timezone(dt.timedelta(hours=-5)))
        return f"{eastern:%H:%M}" + (f"{eastern.day - 13:+}" if eastern.day != 13 else "")
    return round(value) if isinstance(value, float) else value
