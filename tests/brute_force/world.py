"""A day and its events, as plain data."""

import math
from datetime import datetime
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from tests.worlds import Json

CARE = {"primary": 0, "advanced": 1, "critical": 2}
RULES = {
    "max_duty_min": 720, "max_requests_per_aircraft": 4, "turnaround_min": 30,
    "disinfection_min": 45, "leg_overhead_min": 10, "free_ground_min": 60, "max_ride_factor": 2.0,
    "ride_allowance_min": 60, "max_patient_legs": 3, "change_cost": 500, "bump_cost": 25_000,
    "notice_min": 0, "grace_min": 0, "min_rest_min": 600, "departures": "earliest",
    "retime_cost_per_hour": 600,
    "late_cost_per_hour": {"non_urgent": 6000, "urgent": 120_000, "emergent": 1_200_000},
    "unserved_cost": {"non_urgent": 50_000, "urgent": 1_000_000, "emergent": 10_000_000},
    "delay_cost_per_hour": {"non_urgent": 0, "urgent": 30_000, "emergent": 300_000},
}  # fmt: skip
REQUEST = {
    "pickup_after": "00:00", "level_of_care": "primary", "stretchers": 1, "escorts": 0,
    "solitary": False, "infectious": False, "priority": "non_urgent", "weight_kg": 0,
    "pickup_ground_min": 0, "dropoff_ground_min": 0,
}  # fmt: skip


class Leg(NamedTuple):
    origin: str
    to: str
    patients: frozenset[str]
    takeoff: int = 0
    landing: int = 0
    kind: str = "flight"
    for_fuel: bool = False


@cache
def _minute(text: str, date: str, zone: str) -> int:
    moment = datetime.fromisoformat(text if "T" in text else f"{date}T{text}")
    return round(moment.replace(tzinfo=moment.tzinfo or ZoneInfo(zone)).timestamp() / 60)


def airframe(aircraft: Json) -> str:
    return aircraft.get("airframe", aircraft["id"])


class World:
    """A day as its events have left it. Times are minutes since 1970."""

    def __init__(self, day: Json) -> None:
        self.day = day
        self.rules = RULES | day.get("rules", {})
        self.wind = day.get("wind", {"from_deg": 0, "speed_kt": 0})
        self.airports = {airport["code"]: airport for airport in day["airports"]}
        self.fleet = {aircraft["id"]: aircraft for aircraft in day["aircraft"]}
        self.requests = {request["id"]: REQUEST | request for request in day["requests"]}
        self.closures = [
            (c["airport"], self.minute(c["from"]), self.minute(c["until"]), c.get("aircraft"))
            for c in day.get("closures", [])
        ]
        self.now = self.minute("00:00")
        self.apart: list[set[str]] = []
        self.pins: dict[str, str] = {}
        self.bars: set[tuple[str, str]] = set()
        self.releases: dict[str, int] = {}
        """For returns and later shifts: when what they wait for is taken to be over."""
        self.outages: list[tuple[str, int, int]] = []
        self.worth_ending_away: set[str] = set()
        self.promises: dict[str, int] = {}

    def minute(self, text: str) -> int:
        return _minute(text, self.day["date"], self.day["timezone"])

    def when(self, document: Json, field: str, default: float) -> float:
        return self.minute(document[field]) if field in document else default

    def happen(self, event: Json) -> None:
        self.now = max(self.now, self.minute(event["at"]))
        match event["type"]:
            case "request_added":
                new = event["request"]
                self.requests[new["id"]] = REQUEST | {"pickup_after": event["at"]} | new
            case "request_cancelled":
                del self.requests[event["request"]]
            case "weather_delay":
                span = self.minute(event.get("from", event["at"])), self.minute(event["until"])
                self.closures += [
                    (code, *span, event.get("aircraft")) for code in event["airports"]
                ]
            case "wind_changed":
                self.wind = event["wind"]
            case "aircraft_unavailable":
                span = self.minute(event["from"]), self.minute(event["until"])
                self.outages.append((airframe(self.fleet[event["aircraft"]]), *span))
            case "request_pinned":
                self.pins[event["request"]] = event["aircraft"]
            case "request_barred":
                self.bars.add((event["request"], event["aircraft"]))
            case "requests_kept_apart":
                self.apart.append(set(event["requests"]))

    def tell(self, plan: Json) -> None:
        """Everyone hears of the plan."""
        legs = [leg for id in self.fleet for f in (True, False) for leg in self.legs(plan, id, f)]
        self.promises = {}
        for id in self.requests.keys() - {entry["request"] for entry in plan["unserved"]}:
            own, request = [leg for leg in legs if id in leg.patients], self.requests[id]
            due = self.when(request, "dropoff_before", math.inf) + self.rules["grace_min"]
            if max(leg.landing for leg in own) <= due:
                self.promises[id] = min(leg.takeoff for leg in own)

    def promise(self, request: Json) -> int | None:
        routine = request["priority"] == "non_urgent" and "cut_short" not in request
        return self.promises.get(request["id"]) if routine else None

    def retime_cost(self, request: Json, pickup: int) -> float:
        later = max(0, pickup - (self.promise(request) or pickup))
        return later * self.rules["retime_cost_per_hour"] / 60

    def legs(self, plan: Json, aircraft: str, frozen: bool) -> list[Leg]:
        return [
            Leg(leg["from"], leg["to"], frozenset(leg["patients"]),
                self.minute(leg["takeoff"]), self.minute(leg["landing"]), leg["kind"])
            for route in plan["routes"] if route["aircraft"] == aircraft
            for leg in route["legs"] if leg["frozen"] == frozen
        ]  # fmt: skip

    def track(self, origin: str, to: str) -> tuple[float, float]:
        """Miles, and the course at the midpoint, by the spherical law of cosines and Clairaut."""
        places = self.airports
        lat1, lat2 = (math.radians(places[code]["lat"]) for code in (origin, to))
        east = math.radians(places[to]["lon"] - places[origin]["lon"])
        level = math.cos(lat1) * math.cos(lat2)
        arc = math.acos(math.sin(lat1) * math.sin(lat2) + level * math.cos(east))
        north = (math.sin(lat2) - math.sin(lat1)) * math.cos(arc / 2)
        return 3440.065 * arc, math.atan2(level * math.sin(east), north)

    def flight_min(self, aircraft: Json, origin: str, to: str) -> int:
        for owner in (aircraft["id"], None):
            for known in self.day.get("flight_times", []):
                if (known["from"], known["to"], known.get("aircraft")) == (origin, to, owner):
                    return known["minutes"]
        miles, course = self.track(origin, to)
        angle = math.radians(self.wind["from_deg"]) - course
        drift = math.asin(self.wind["speed_kt"] * math.sin(angle) / aircraft["airspeed_kt"])
        speed = aircraft["airspeed_kt"] * math.cos(drift) - self.wind["speed_kt"] * math.cos(angle)
        return math.ceil(self.rules["leg_overhead_min"] + 60 * miles / speed)

    def in_range(self, aircraft: Json, origin: str, to: str) -> bool:
        return "max_leg_nm" not in aircraft or self.track(origin, to)[0] <= aircraft["max_leg_nm"]

    def can_fly(self, aircraft: Json, origin: str, to: str) -> bool:
        suitable = [
            runway["length_ft"] >= aircraft.get("min_runway_ft", 0)
            and runway["surface"] in aircraft.get("surfaces", ["paved", "gravel", "other"])
            for runway in self.airports[to].get("runways", [])
        ]
        welcome = to not in aircraft.get("barred_airports", ()) and any(suitable or [True])
        return welcome and self.in_range(aircraft, origin, to)

    def fees(self, aircraft: Json, origin: str, to: str) -> float:
        landing = aircraft.get("landing_cost", 0) + self.airports[to].get("landing_cost", 0)
        return landing + aircraft.get("cost_per_nm", 0) * self.track(origin, to)[0]

    def duty_min(self, aircraft: Json) -> int:
        return aircraft.get("max_duty_min", self.rules["max_duty_min"])

    def turnaround(self, airport: str) -> int:
        return self.airports[airport].get("turnaround_min", self.rules["turnaround_min"])

    def time_cost(self, request: Json, dropoff: int) -> float:
        waited = max(0, dropoff - self.minute(request["pickup_after"]))
        late = max(0, dropoff - self.when(request, "dropoff_before", math.inf))
        if (priority := request["priority"]) == "non_urgent":
            late = min(late, self.rules["grace_min"])
        delay_rate, late_rate = (
            self.rules[f"{k}_cost_per_hour"][priority] for k in ("delay", "late")
        )
        return (waited * delay_rate + late * late_rate) / 60

    def closed(self, aircraft: str, airport: str) -> list[tuple[int, int]]:
        return [
            (since, until)
            for code, since, until, only in self.closures
            if code == airport and aircraft in (only or [aircraft])
        ]

    def closed_for(self, aircraft: str, airport: str, minute: int) -> int:
        spans = self.closed(aircraft, airport)
        return max((end - minute for start, end in spans if start <= minute < end), default=0)
