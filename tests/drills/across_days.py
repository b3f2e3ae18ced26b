"""A check of several days' plans together. It reads JSON, and imports nothing of the product."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

Json = dict[str, Any]


class Leg(NamedTuple):
    takeoff: dt.datetime
    landing: dt.datetime
    date: str
    shift: str
    origin: str
    destination: str
    flies: bool
    """False for a move that was made outside the plan."""
    requests: list[str]
    id: str

    def __str__(self) -> str:
        when = f"{self.takeoff:%d %b %H:%M}"
        return f"{self.shift} of {self.date}, {self.origin} to {self.destination} at {when}"


@dataclass
class Record:
    """What the desk knows by itself, and what the service shows."""

    shifts: dict[str, Json]
    min_rest: dt.timedelta
    trips: dict[str, tuple[str, str]] = field(default_factory=dict)
    """Each patient's origin and destination."""
    patient_of: dict[str, str] = field(default_factory=dict)
    """By request id, which changes with each carry-over."""
    groundings: list[tuple[str, dt.datetime, dt.datetime]] = field(default_factory=list)
    """An airframe, when it broke down, and when it was mended."""
    plans: dict[str, Json] = field(default_factory=dict)
    booked: list[str] = field(default_factory=list)
    """The requests that wait for a day to be seeded."""

    def legs(self) -> list[Leg]:
        read = dt.datetime.fromisoformat
        return sorted(
            Leg(
                read(leg["takeoff"]),
                read(leg["landing"]),
                date,
                route["aircraft"],
                leg["from"],
                leg["to"],
                leg["kind"] == "flight",
                leg["patients"],
                leg["id"],
            )
            for date, plan in self.plans.items()
            for route in plan["routes"]
            for leg in route["legs"]
        )

    def legs_by(self, key: str) -> dict[str, list[Leg]]:
        found = defaultdict(list)
        for leg in self.legs():
            found[self.shifts[leg.shift][key]].append(leg)
        return found

    def rides(self) -> dict[str, list[Leg]]:
        found: dict[str, list[Leg]] = {patient: [] for patient in self.trips}
        for leg in self.legs():
            for request in leg.requests:
                found[self.patient_of[request]].append(leg)
        return found


def airframes_in_two_places(record: Record) -> Iterator[str]:
    for legs in record.legs_by("airframe").values():
        if legs[0].origin != record.shifts[legs[0].shift]["base"]:
            yield f"{legs[0]} is its first leg, and is not from its base"
        for before, leg in pairwise(legs):
            if leg.takeoff < before.landing or leg.origin != before.destination:
                yield f"{leg} cannot follow {before}"


def grounded_airframes_flown(record: Record) -> Iterator[str]:
    legs = record.legs_by("airframe")
    for airframe, since, until in record.groundings:
        yield from (
            str(leg) for leg in legs[airframe] if leg.flies and since <= leg.takeoff < until
        )


def crews_short_of_rest(record: Record) -> Iterator[str]:
    for legs in record.legs_by("crew").values():
        for before, leg in pairwise(leg for leg in legs if leg.flies):
            new_duty = (before.date, before.shift) != (leg.date, leg.shift)
            if new_duty and leg.takeoff - before.landing < record.min_rest:
                yield f"{leg} comes {leg.takeoff - before.landing} after the end of {before}"


def patients_lost_or_doubled(record: Record) -> Iterator[str]:
    unserved = (entry for plan in record.plans.values() for entry in plan["unserved"])
    waiting = [entry["request"] for entry in unserved if entry["reason"] != "carried_over"]
    listings = Counter(record.patient_of[request] for request in (*waiting, *record.booked))
    for patient, legs in record.rides().items():
        origin, destination = record.trips[patient]
        if legs and legs[0].origin != origin:
            yield f"{patient} is at {origin}, and not on {legs[0]}"
        for before, leg in pairwise(legs):
            if leg.takeoff < before.landing or leg.origin != before.destination:
                yield f"{patient} cannot be on {leg} after {before}"
        deliveries = sum(leg.destination == destination for leg in legs)
        if deliveries + listings[patient] != 1:
            yield f"{patient} is delivered {deliveries} times and listed {listings[patient]} times"


CHECKS = {
    "airframes in two places": airframes_in_two_places,
    "grounded airframes flown": grounded_airframes_flown,
    "crews short of rest": crews_short_of_rest,
    "patients lost or doubled": patients_lost_or_doubled,
}
