"""Seeded disruptions, drawn from the day alone, so that every policy can meet the same ones."""

from collections.abc import Callable, Iterator
from dataclasses import astuple, dataclass
from itertools import count
from random import Random
from typing import Any

from engine import Day, Event, parse_event
from engine.legs.timing import ready_minute
from engine.legs.travel import Travel
from simulations.days import CLOSES_MIN, HOUR, clock_time, draw_referral, draw_transfer

FIRST_MIN, LAST_MIN = 6 * HOUR, 17 * HOUR
"""Disruptions are spread evenly over these minutes of the day."""

_Draft = dict[str, Any]
"""An event without its id, and with `at` as a minute of the day."""


@dataclass(frozen=True)
class Rates:
    """The mean number of each kind in a day. They are assumptions: the paper gives none."""

    emergent: float = 1.0
    diversion: float = 1.0
    weather: float = 0.5
    delay: float = 1.5
    breakdown: float = 0.25
    new: float = 2.0
    cancelled: float = 1.5

    def times(self, factor: float) -> "Rates":
        return Rates(*(rate * factor for rate in astuple(self)))


def generate_disruptions(day: Day, seed: int | str, rates: Rates) -> tuple[Event, ...]:
    """Events in order of time, which are admitted whatever the plan.

    A higher rate adds to the events of a lower one, so that runs at two rates are paired too.
    """
    drafts = [
        {"id": f"{kind}-{number}", **draft}
        for kind, draw in _KINDS.items()
        for number, rng in _arrivals(f"{kind} {seed} {day.date}", getattr(rates, kind))
        if (draft := draw(day, rng, number))
    ]
    drafts.sort(key=lambda draft: draft["at"])
    return tuple(parse_event(_document(draft), day) for draft in _without_clashes(drafts))


def _arrivals(name: str, rate: float) -> Iterator[tuple[int, Random]]:
    """A Poisson number of arrivals, each with a random stream of its own."""
    gaps, reached = Random(name), 0.0
    for number in count(1):
        reached += gaps.expovariate(1)
        if reached >= rate:
            return
        yield number, Random(f"{name} {number}")


def _without_clashes(drafts: list[_Draft]) -> Iterator[_Draft]:
    """Nothing happens to an aircraft that is already out, or to a request that is cancelled."""
    out_until: dict[str, int] = {}
    for draft in drafts:
        subject = draft.get("aircraft") or draft.get("request")
        if not isinstance(subject, str):
            yield draft
        elif draft["at"] > out_until.get(subject, 0):
            out_until[subject] = draft.get("until", 24 * HOUR)
            yield draft


def _document(draft: _Draft) -> dict[str, object]:
    return draft | {key: clock_time(draft[key]) for key in ("at", "from", "until") if key in draft}


def _any_time(rng: Random) -> int:
    return rng.randrange(FIRST_MIN, LAST_MIN)


def _emergent(day: Day, rng: Random, number: int) -> _Draft:
    origin, destination = draw_referral(rng)
    request = {
        "id": f"E{number}",
        "origin": origin,
        "destination": destination,
        "level_of_care": rng.choice(("advanced", "critical")),
        "priority": "emergent",
    }
    return {"type": "request_added", "at": _any_time(rng), "request": request}


def _new(day: Day, rng: Random, number: int) -> _Draft:
    at = rng.randrange(FIRST_MIN, 14 * HOUR)
    request = {
        "id": f"N{number}",
        **draw_transfer(rng),
        "pickup_after": clock_time(at + rng.randrange(0, 2 * HOUR)),
        "dropoff_before": clock_time(CLOSES_MIN),
    }
    return {"type": "request_added", "at": at, "request": request}


def _cancelled(day: Day, rng: Random, number: int) -> _Draft | None:
    # Once a patient is ready some plan may have flown them, and would refuse the cancellation.
    request = rng.choice(day.requests)
    ready = min(ready_minute(day, request) - day.calendar.midnight, LAST_MIN)
    if ready <= FIRST_MIN:
        return None
    at = rng.randrange(FIRST_MIN, ready)
    return {"type": "request_cancelled", "at": at, "request": request.id}


def _weather(day: Day, rng: Random, number: int) -> _Draft:
    travel, radius_nm = Travel(day), rng.uniform(40, 120)
    centre = rng.choice(day.airports).code
    at = _any_time(rng)
    closes = at + rng.randrange(0, 90)
    return {
        "type": "weather_delay",
        "at": at,
        "airports": [
            code for code in travel.index if travel.distance_nm(centre, code) <= radius_nm
        ],
        "from": closes,
        "until": closes + rng.randrange(HOUR, 4 * HOUR),
    }


def _breakdown(day: Day, rng: Random, number: int) -> _Draft:
    return _on_an_aircraft("aircraft_unavailable", day, rng)


def _delay(day: Day, rng: Random, number: int) -> _Draft:
    draft = _on_an_aircraft("aircraft_delayed", day, rng)
    return draft | {"until": draft["at"] + rng.randrange(30, 2 * HOUR)}


def _diversion(day: Day, rng: Random, number: int) -> _Draft:
    # Whether a critical patient is on board depends on the plan, and the diversion may not.
    draft = _on_an_aircraft("aircraft_diverted", day, rng)
    return draft | {"until": draft["at"] + rng.randrange(3 * HOUR, 5 * HOUR), "set_down": True}


def _on_an_aircraft(type: str, day: Day, rng: Random) -> _Draft:
    return {"type": type, "at": _any_time(rng), "aircraft": rng.choice(day.aircraft).id}


_KINDS: dict[str, Callable[[Day, Random, int], _Draft | None]] = {
    "emergent": _emergent,
    "diversion": _diversion,
    "weather": _weather,
    "delay": _delay,
    "breakdown": _breakdown,
    "new": _new,
    "cancelled": _cancelled,
}
