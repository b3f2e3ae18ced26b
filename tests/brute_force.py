"""The optimum by trying everything, read from the JSON documents with nothing from the engine.

Slow and plain on purpose: every order of stops for every aircraft, then every way of sharing the
requests out.
"""

import copy
import math
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache, partial
from itertools import combinations, pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from tests.worlds import Json

CARE = {"primary": 0, "advanced": 1, "critical": 2}
RULES = {
    "max_duty_min": 720, "max_requests_per_aircraft": 4, "turnaround_min": 30,
    "disinfection_min": 45, "leg_overhead_min": 10, "free_ground_min": 60, "max_ride_factor": 2.0,
    "ride_allowance_min": 60, "max_patient_legs": 3, "change_cost": 500, "bump_cost": 25_000,
    "notice_min": 0,
    "unserved_cost": {"non_urgent": 50_000, "urgent": 1_000_000, "emergent": 10_000_000},
    "delay_cost_per_hour": {"non_urgent": 0, "urgent": 30_000, "emergent": 300_000},
}  # fmt: skip
REQUEST = {
    "pickup_after": "00:00", "level_of_care": "primary", "stretchers": 1, "escorts": 0,
    "solitary": False, "infectious": False, "priority": "non_urgent",
}  # fmt: skip


class Leg(NamedTuple):
    origin: str
    to: str
    patients: frozenset[str]
    takeoff: int = 0
    landing: int = 0
    kind: str = "flight"


@cache
def _minute(text: str, date: str, zone: str) -> int:
    moment = datetime.fromisoformat(text if "T" in text else f"{date}T{text}")
    return round(moment.replace(tzinfo=moment.tzinfo or ZoneInfo(zone)).timestamp() / 60)


class World:
    """A day as its events have left it. Times are minutes since 1970."""

    def __init__(self, day: Json) -> None:
        self.day = day
        self.rules = RULES | day.get("rules", {})
        self.wind = day.get("wind", {"from_deg": 0, "speed_kt": 0})
        self.fleet = {aircraft["id"]: aircraft for aircraft in day["aircraft"]}
        self.requests = {request["id"]: REQUEST | request for request in day["requests"]}
        self.closures = [
            (c["airport"], self.minute(c["from"]), self.minute(c["until"]))
            for c in day.get("closures", [])
        ]
        self.now = self.minute("00:00")
        self.apart: list[set[str]] = []
        self.pins: dict[str, str] = {}
        self.bars: set[tuple[str, str]] = set()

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
                self.closures += [(airport, *span) for airport in event["airports"]]
            case "wind_changed":
                self.wind = event["wind"]
            case "request_pinned":
                self.pins[event["request"]] = event["aircraft"]
            case "request_barred":
                self.bars.add((event["request"], event["aircraft"]))
            case "requests_kept_apart":
                self.apart.append(set(event["requests"]))

    def legs(self, plan: Json, aircraft: str, frozen: bool) -> list[Leg]:
        return [
            Leg(leg["from"], leg["to"], frozenset(leg["patients"]),
                self.minute(leg["takeoff"]), self.minute(leg["landing"]), leg["kind"])
            for route in plan["routes"] if route["aircraft"] == aircraft
            for leg in route["legs"] if leg["frozen"] == frozen
        ]  # fmt: skip

    def track(self, origin: str, to: str) -> tuple[float, float]:
        """Miles, and the course at the midpoint, by the spherical law of cosines and Clairaut."""
        places = {a["code"]: a for a in self.day["airports"]}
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

    def closed_for(self, airport: str, minute: int) -> int:
        spans = (span for code, *span in self.closures if code == airport)
        return max((end - minute for start, end in spans if start <= minute < end), default=0)


def subsets(items: list[str]) -> Iterator[frozenset[str]]:
    for size in range(len(items) + 1):
        yield from map(frozenset, combinations(items, size))


class Crew:
    """One aircraft: what it has flown, and every way to finish its day."""

    def __init__(self, world: World, id: str, flown: list[Leg], planned: Leg | None) -> None:
        self.world, self.rules, self.aircraft = world, world.rules, world.fleet[id]
        self.flown, self.planned = flown, planned
        self.requests = world.requests
        self.flight_min = cache(partial(world.flight_min, self.aircraft))

    def routes(self, waiting: list[str], legs: list[Leg]) -> Iterator[list[Leg]]:
        """Every lawful continuation of these open legs."""
        base, whole = self.aircraft["base"], self.flown + legs
        here = whole[-1].to if whole else base
        staying = self.staying(whole[-1]) if whole else frozenset()
        if here == base and not staying:
            yield legs
        carried = frozenset(r for leg in whole for r in leg.patients)
        most = self.rules["max_requests_per_aircraft"]
        must_board = bool(legs) and staying == legs[-1].patients
        for boarding in subsets([r for r in waiting if self.requests[r]["origin"] == here]):
            load, rest = staying | boarding, [r for r in waiting if r not in boarding]
            if (must_board and not boarding) or not self.may_carry(load):
                continue
            if self.routine(boarding) and self.routine(carried | boarding) > most:
                continue
            goals = {self.requests[r]["destination"] for r in load}
            goals |= {self.requests[r]["origin"] for r in rest} | {base}
            for to in sorted(goals - {here}):
                if timed := self.timed([*legs, Leg(here, to, load)]):
                    yield from self.routes(rest, timed)

    def routine(self, patients: frozenset[str]) -> int:
        return sum(self.requests[r]["priority"] == "non_urgent" for r in patients)

    def staying(self, leg: Leg) -> frozenset[str]:
        return frozenset(r for r in leg.patients if self.requests[r]["destination"] != leg.to)

    def may_carry(self, load: frozenset[str]) -> bool:
        people = [self.requests[r] for r in load]
        beds = sum(p["stretchers"] for p in people)
        alone = any(p["solitary"] or p["infectious"] or p["priority"] == "emergent" for p in people)
        return not load or (
            beds <= self.aircraft["stretchers"]
            and sum(p["escorts"] for p in people) <= self.aircraft["escort_capacity"][beds - 1]
            and all(
                CARE[p["level_of_care"]] <= CARE[self.aircraft["level_of_care"]] for p in people
            )
            and not (alone and len(load) > 1)
            and not any(pair <= load for pair in self.world.apart)
        )

    def timed(self, legs: list[Leg]) -> list[Leg] | None:
        """Start every leg as early as could be, and put legs back until no rule objects."""
        world, aircraft = self.world, self.aircraft
        if legs[-1].to in aircraft.get("barred_airports", ()):
            return None
        if "max_leg_nm" in aircraft and world.track(*legs[-1][:2])[0] > aircraft["max_leg_nm"]:
            return None
        takeoff = max(world.now, world.minute(aircraft["start"]))
        landing = takeoff + self.flight_min(legs[-1].origin, legs[-1].to)
        whole = [*self.flown, *legs[:-1], legs[-1]._replace(takeoff=takeoff, landing=landing)]
        while not self.beyond_saving(whole):
            index, wait = next(((i, w) for i, w in self.waits(whole) if w > 0), (None, 0))
            if index is None:
                return whole[len(self.flown) :]
            if index < len(self.flown):
                return None
            leg = whole[index]
            whole[index] = leg._replace(takeoff=leg.takeoff + wait, landing=leg.landing + wait)
        return None

    def rides(self, whole: list[Leg]) -> Iterator[tuple[Json, int, int]]:
        """Each patient of an open leg, with the indices of the first and last legs of the ride."""
        for id in sorted({r for leg in whole[len(self.flown) :] for r in leg.patients}):
            first = last = max(i for i, leg in enumerate(whole) if id in leg.patients)
            while first and id in whole[first - 1].patients:
                first -= 1
            yield self.requests[id], first, last

    def beyond_saving(self, whole: list[Leg]) -> bool:
        """Is a rule broken that no later takeoff would mend?"""
        world = self.world
        duty_starts_by = world.minute(self.aircraft.get("latest_start", self.aircraft["start"]))
        if whole[-1].landing > duty_starts_by + self.rules["max_duty_min"]:
            return True
        for request, first, last in self.rides(whole):
            most = request.get("max_legs", self.rules["max_patient_legs"])
            if last - first >= (1 if request["priority"] == "emergent" else most):
                return True
            if request["priority"] == "non_urgent":
                if whole[last].landing > world.when(request, "dropoff_before", math.inf):
                    return True
                picked_up_by = world.when(request, "pickup_before", math.inf)
                if first >= len(self.flown) and whole[first].takeoff > picked_up_by:
                    return True
        return False

    def waits(self, whole: list[Leg]) -> Iterator[tuple[int, int]]:
        """For each rule that a later takeoff would mend: the leg, and how much later."""
        world, rules = self.world, self.rules
        for i, leg in list(enumerate(whole))[len(self.flown) :]:
            yield i, self.warned(leg, i == len(self.flown)) - leg.takeoff
            if i:
                yield i, whole[i - 1].landing + self.ground_min(whole[i - 1]) - leg.takeoff
            yield i, world.closed_for(leg.origin, leg.takeoff)
            yield i, world.closed_for(leg.to, leg.landing)
        for request, first, last in self.rides(whole):
            if first >= len(self.flown):
                yield first, world.minute(request["pickup_after"]) - whole[first].takeoff
            if whole[last].to == request["destination"]:
                yield last, world.when(request, "dropoff_after", 0) - whole[last].landing
            yield first, whole[last].landing - whole[first].takeoff - self.ride_limit(request)
        if "latest_start" in self.aircraft:
            yield 0, whole[-1].landing - whole[0].takeoff - rules["max_duty_min"]

    def warned(self, leg: Leg, is_next: bool) -> int:
        expected = self.planned.takeoff if self.planned else math.inf
        earliest = self.world.now + self.rules["notice_min"]
        if not self.flown:
            called_out = self.world.now + self.aircraft.get("callout_min", 0)
            earliest = max(earliest, min(called_out, expected))
        if is_next and self.planned and leg[:3] == self.planned[:3]:
            return min(earliest, expected)
        return earliest

    def ground_min(self, arrival: Leg) -> int:
        off = arrival.patients - self.staying(arrival)
        dirty = any(self.requests[r]["infectious"] for r in off)
        turnaround = self.rules["turnaround_min"] if arrival.kind == "flight" else 0
        return turnaround + dirty * self.rules["disinfection_min"]

    def ride_limit(self, request: Json) -> int:
        direct = self.flight_min(request["origin"], request["destination"])
        limit = (
            math.floor(self.rules["max_ride_factor"] * direct) + self.rules["ride_allowance_min"]
        )
        limit = min(limit, request.get("max_time_min", limit))
        return limit if request["priority"] == "non_urgent" else max(limit, direct)

    def cost(self, whole: list[Leg]) -> float:
        aircraft, total = self.aircraft, 0.0
        for leg in whole:
            if leg.kind == "flight":
                advanced = any(CARE[self.requests[r]["level_of_care"]] for r in leg.patients)
                charter = aircraft[f"{'advanced_' * advanced}charter_cost_per_hour"]
                total += (leg.landing - leg.takeoff) * (charter + aircraft["fuel_cost_per_hour"])
        for before, leg in pairwise(whole):
            if before.kind == leg.kind == "flight" and leg.origin != aircraft["base"]:
                held = leg.takeoff - before.landing - self.rules["free_ground_min"]
                total += max(held, 0) * aircraft["detention_cost_per_hour"]
        for leg in whole:
            for request in (self.requests[r] for r in leg.patients - self.staying(leg)):
                if "cut_short" in request:
                    continue
                waited = leg.landing - self.world.minute(request["pickup_after"])
                total += waited * self.rules["delay_cost_per_hour"][request["priority"]]
        return total / 60


def optimum(world: World, plan: Json, standing: Json | None = None) -> float | None:
    """The least objective, given the frozen legs of `plan`.

    None if some aircraft cannot finish lawfully, where the rules stop asking for an optimum.
    """
    world = copy.copy(world)
    rules, standing = world.rules, standing or {"routes": [], "handovers": []}
    flown = {id: world.legs(plan, id, frozen=True) for id in world.fleet}
    promised = {id: world.legs(standing, id, frozen=False) for id in world.fleet}
    holder = {r: id for id, legs in promised.items() for leg in legs for r in leg.patients}
    set_down = _hand_over(world, flown)
    set_down -= Counter(handover["request"] for handover in standing["handovers"])
    taken = {r for legs in flown.values() for leg in legs for r in leg.patients}
    waiting = sorted(world.requests.keys() - taken)
    best = {frozenset(): 0.0}
    for id, legs in flown.items():
        planned = next((leg for leg in promised[id] if leg.takeoff >= world.now), None)
        crew = Crew(world, id, legs, planned)
        allowed = [r for r in waiting if world.pins.get(r, id) == id and (r, id) not in world.bars]
        columns: dict[frozenset[str], float] = {}
        for route in crew.routes(allowed, []):
            served = frozenset(r for leg in route for r in leg.patients) - taken
            moved = sum(holder.get(r, id) != id for r in served - set(set_down))
            cost = crew.cost(legs + route) + moved * rules["change_cost"]
            columns[served] = min(cost, columns.get(served, math.inf))
        if frozenset() not in columns:
            return None
        best = _combine(best, columns)

    def left_out(id: str) -> float:
        bumped = id in holder or id in set_down
        return rules["unserved_cost"][world.requests[id]["priority"]] + bumped * rules["bump_cost"]

    return min(cost + sum(map(left_out, set(waiting) - served)) for served, cost in best.items())


def _hand_over(world: World, flown: dict[str, list[Leg]]) -> Counter[str]:
    """Splits the request of each patient whom a diversion set down, and counts those times."""
    world.requests, set_down = dict(world.requests), Counter[str]()
    stops = [
        (legs[i].landing, id, i)
        for id, legs in flown.items()
        for i in range(len(legs) - 1)
        if legs[i + 1].kind == "diversion"
    ]
    for landing, id, i in sorted(stops):
        legs, airport = flown[id], flown[id][i].to
        for patient in [r for r in legs[i].patients if world.requests[r]["destination"] != airport]:
            request, alias = dict(world.requests[patient]), f"{patient} until {landing}"
            set_down[patient] += 1
            world.requests[alias] = request | {"destination": airport, "cut_short": True}
            for j, leg in enumerate(legs[: i + 1]):
                if patient in leg.patients:
                    legs[j] = leg._replace(patients=leg.patients - {patient} | {alias})
            ready = datetime.fromtimestamp(60 * (landing + world.rules["turnaround_min"]), UTC)
            request.pop("pickup_before", None)
            request.pop("dropoff_before", None)
            request |= {"origin": airport, "pickup_after": ready.isoformat()}
            if request["priority"] == "non_urgent":
                request["priority"] = "urgent"
            world.requests[patient] = request
    return set_down


def _combine(
    first: dict[frozenset[str], float], second: dict[frozenset[str], float]
) -> dict[frozenset[str], float]:
    both: dict[frozenset[str], float] = {}
    for some, cost in first.items():
        for others, more in second.items():
            if not some & others:
                both[some | others] = min(cost + more, both.get(some | others, math.inf))
    return both
