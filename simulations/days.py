"""Seeded synthetic days, fitted to the 50 days that Carnes et al. studied at Ornge."""

import datetime as dt
from random import Random
from typing import NamedTuple

from engine import Day, parse_day
from engine.model.atlas import built_in_airports
from simulations.ontario import AIRPORTS, BASES, REGIONS

FIRST_DATE = dt.date(2027, 1, 4)
MEAN_REQUESTS, SD_REQUESTS = 16.8, 5.4
TYPICAL_FLEET = 12
HOUR = 60
OPENS_MIN, CLOSES_MIN = 7 * HOUR, 22 * HOUR

_TERTIARY_SHARE = 0.5
_RETURN_SHARE = 0.45
_WINDOW_SHARE = 0.5


class _Model(NamedTuple):
    share: int
    airspeed_kt: int
    fuel_cost_per_hour: int
    charter_cost_per_hour: int
    escort_capacities: tuple[tuple[int, ...], ...]


_MODELS = (
    _Model(12, 185, 340, 1050, ((2,), (3,))),
    _Model(38, 215, 520, 1250, ((2, 1), (2, 2), (3, 2))),
    _Model(30, 245, 560, 1600, ((2, 1), (2, 2), (3, 2))),
    _Model(20, 265, 760, 1800, ((2, 2), (3, 2))),
)


def generate_day(
    seed: int,
    number: int = 0,
    *,
    requests: int | None = None,
    aircraft: int = TYPICAL_FLEET,
    windows: bool = True,
    same_fleet: bool = False,
) -> Day:
    """Day `number` of a seed's series. Each has its own date, and lists requests as booked.

    Without `windows` any request fits any hour, which leaves the most routes to choose from.
    With `same_fleet` every day of the series has the same aircraft, as an operator's days would.
    """
    rng = Random(f"day {seed} {number}")
    drawn = max(1, round(rng.gauss(MEAN_REQUESTS, SD_REQUESTS)))
    fleet_rng = Random(f"fleet {seed}") if same_fleet else rng
    atlas = built_in_airports()
    return parse_day(
        {
            "date": str(FIRST_DATE + dt.timedelta(days=number)),
            "timezone": "America/Toronto",
            "wind": {"from_deg": rng.randrange(220, 320, 10), "speed_kt": rng.randrange(10, 60, 5)},
            "airports": [{"code": a, "lat": atlas[a].lat, "lon": atlas[a].lon} for a in AIRPORTS],
            "aircraft": [_aircraft(fleet_rng, place) for place in range(aircraft)],
            "requests": [
                {"id": f"R{place + 1:02}", **draw_transfer(rng), **_window(rng, windows)}
                for place in range(drawn if requests is None else requests)
            ],
        }
    )


def draw_referral(rng: Random) -> tuple[str, str]:
    """A community or regional centre, and the hospital that it sends a patient to."""
    [region] = rng.choices(REGIONS, [region.share for region in REGIONS])
    if rng.random() < _TERTIARY_SHARE:
        senders = (region.centre, rng.choice(region.communities))
        return rng.choice(senders), rng.choice(region.tertiary)
    return rng.choice(region.communities), region.centre


def draw_transfer(rng: Random) -> dict[str, object]:
    """A routine request, without its id and times."""
    referral = draw_referral(rng)
    origin, destination = reversed(referral) if rng.random() < _RETURN_SHARE else referral
    return {
        "origin": origin,
        "destination": destination,
        "level_of_care": rng.choices(("primary", "advanced", "critical"), (78, 19, 3))[0],
        "stretchers": rng.choices((1, 2), (98, 2))[0],
        "escorts": rng.choices((0, 1, 2), (68, 28, 4))[0],
        "solitary": rng.random() < 0.07,
        "infectious": rng.random() < 0.09,
        "max_time_min": rng.choices((None, 210, 240), (90, 5, 5))[0],
    }


def clock_time(minute_of_day: int) -> str:
    return f"{minute_of_day // HOUR:02}:{minute_of_day % HOUR:02}"


def _window(rng: Random, windows: bool) -> dict[str, str]:
    after = rng.randrange(OPENS_MIN, 14 * HOUR, 15)
    before = min(after + rng.randrange(5 * HOUR, 9 * HOUR, 15), CLOSES_MIN)
    if rng.random() >= _WINDOW_SHARE or not windows:
        after, before = OPENS_MIN, CLOSES_MIN
    return {"pickup_after": clock_time(after), "dropoff_before": clock_time(before)}


def _aircraft(rng: Random, place: int) -> dict[str, object]:
    base = BASES[place % len(BASES)]
    [model] = rng.choices(_MODELS, [model.share for model in _MODELS])
    escort_capacity = rng.choice(model.escort_capacities)
    # Carriers bid their own rates, so that few aircraft are interchangeable.
    charter = model.charter_cost_per_hour + rng.randrange(-150, 151, 10)
    care = rng.choice(("primary", "advanced", "critical"))
    return {
        "id": f"{base[1:]}-{place + 1}",
        "base": base,
        "start": rng.choices(("07:00", "08:00", "09:00"), (1, 3, 1))[0],
        # Even the smallest fleet can take an emergent call in the north-west and the north-east.
        "level_of_care": "critical" if place < 2 else care,
        "stretchers": len(escort_capacity),
        "escort_capacity": escort_capacity,
        "airspeed_kt": model.airspeed_kt,
        "fuel_cost_per_hour": model.fuel_cost_per_hour,
        "charter_cost_per_hour": charter,
        "advanced_charter_cost_per_hour": charter + 400,
        "detention_cost_per_hour": 240,
    }
