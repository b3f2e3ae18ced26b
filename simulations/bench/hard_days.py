"""Generated days made harder, each in one way."""

from random import Random
from typing import Any

from engine import Day, parse_day
from simulations.days import HOUR, clock_time
from simulations.ontario import BASES, REGIONS

_Json = dict[str, Any]
_EVACUEES = 40
_SHIFT_MIN = 7 * HOUR


def with_evacuation(day: Day) -> Day:
    """A hospital sends 40 urgent patients at 09:00, to three others of its region."""
    rng, document = _opened(day)
    region = rng.choice([region for region in REGIONS if len(region.communities) > 2])
    origin, *others = rng.sample(region.communities, 3)
    document["requests"] += [
        {
            "id": f"V{place + 1:02}",
            "origin": origin,
            "destination": rng.choice((region.centre, *others)),
            "priority": "urgent",
            "pickup_after": "09:00",
        }
        for place in range(_EVACUEES)
    ]
    return parse_day(document)


def with_large_cabins(day: Day) -> Day:
    """Six stretchers in each aircraft, which may take 12 requests, each on up to five legs."""
    _, document = _opened(day)
    for aircraft in document["aircraft"]:
        aircraft |= {"stretchers": 6, "escort_capacity": [8] * 6}
    document["rules"] |= {"max_requests_per_aircraft": 12, "max_patient_legs": 5}
    return parse_day(document)


def with_six_requests_each(day: Day) -> Day:
    _, document = _opened(day)
    document["rules"]["max_requests_per_aircraft"] = 6
    return parse_day(document)


def with_two_shifts(day: Day) -> Day:
    """Each airframe has a second crew, which comes on duty as the first goes off."""
    _, document = _opened(day)
    document["aircraft"] = [
        aircraft
        | {
            "id": f"{aircraft['id']}{letter}",
            "airframe": aircraft["id"],
            "start": clock_time((7 + place % 2) * HOUR + shift * _SHIFT_MIN),
            "max_duty_min": _SHIFT_MIN,
        }
        for place, aircraft in enumerate(document["aircraft"])
        for shift, letter in enumerate("AB")
    ]
    return parse_day(document)


def with_optional_rules(day: Day) -> Day:
    """The rules that are off by default, each for as much of the day as a desk might use it."""
    rng, document = _opened(day)
    document["rules"] |= {"departures": "just_in_time", "grace_min": 30}
    document["winds"] = [
        {"lat": airport["lat"], "lon": airport["lon"]}
        | {"from_deg": rng.randrange(240, 300), "speed_kt": rng.randrange(20, 60)}
        for airport in document["airports"][::5]
    ]
    del document["wind"]
    for airport in document["airports"]:
        is_base = airport["code"] in BASES
        length_ft = 6000 if is_base else rng.choice((3500, 5000, 5000, 6000))
        airport |= {"runways": [{"length_ft": length_ft, "surface": "paved"}], "fuel": is_base}
        airport["landing_cost"] = rng.choice((0, 50, 120))
    for aircraft in document["aircraft"]:
        aircraft |= _optional_limits(rng)
    for request in document["requests"]:
        request |= {
            "weight_kg": rng.randrange(50, 130),
            "pickup_ground_min": rng.choice((0, 0, 45)),
            "stretchers": rng.choices((0, 1), (1, 9))[0],
        }
    for outbound, back in zip(document["requests"][:2], document["requests"][2:4], strict=False):
        ends = {"origin": outbound["destination"], "destination": outbound["origin"]}
        outbound |= {"pickup_after": "07:00", "dropoff_before": "13:00"}
        back |= ends | {"return_of": outbound["id"]}
        back |= {"pickup_after": "15:00", "dropoff_before": "22:00"}
    return parse_day(document)


def _optional_limits(rng: Random) -> _Json:
    return {
        "seats": 2,
        "payload_kg": rng.choice((400, 600)),
        "max_flight_min": 8 * HOUR,
        "max_leg_nm": rng.choice((None, None, 500)),
        "min_runway_ft": rng.choice((3000, 3000, 4000)),
        "cruise_ft": rng.choice((12_000, 18_000, 24_000)),
        "cost_per_nm": rng.choice((0, 0.5)),
        "callout_cost": rng.choice((0, 300)),
        "minimum_cost": rng.choice((0, 0, 2500)),
    }


def _opened(day: Day) -> tuple[Random, _Json]:
    return Random(f"harder {day.date} {day.wind}"), day.model_dump(mode="json")
