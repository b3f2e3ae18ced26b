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
from itertools import combinations, pairwise, product
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from tests.worlds import Json

CARE = {"primary": 0, "advanced": 1, "critical": 2}
RULES = {
    "max_duty_min": 720, "max_requests_per_aircraft": 4, "turnaround_min": 30,
    "disinfection_min": 45, "leg_overhead_min": 10, "free_ground_min": 60, "max_ride_factor": 2.0,
    "ride_allowance_min": 60, "max_patient_legs": 3, "change_cost": 500, "bump_cost": 25_000,
    "notice_min": 0, "grace_min": 0, "min_rest_min": 600, "departures": "earliest",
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
        self.releases: dict[str, int] = {}
        """For returns and later shifts: when what they wait for is taken to be over."""
        self.outages: list[tuple[str, int, int]] = []
        self.worth_ending_away: set[str] = set()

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
            case "aircraft_unavailable":
                span = self.minute(event["from"]), self.minute(event["until"])
                self.outages.append((airframe(self.fleet[event["aircraft"]]), *span))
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

    def duty_min(self, aircraft: Json) -> int:
        return aircraft.get("max_duty_min", self.rules["max_duty_min"])

    def turnaround(self, airport: str) -> int:
        [listed] = (a for a in self.day["airports"] if a["code"] == airport)
        return listed.get("turnaround_min", self.rules["turnaround_min"])

    def time_cost(self, request: Json, dropoff: int) -> float:
        waited = max(0, dropoff - self.minute(request["pickup_after"]))
        late = max(0, dropoff - self.when(request, "dropoff_before", math.inf))
        if (priority := request["priority"]) == "non_urgent":
            late = min(late, self.rules["grace_min"])
        delay_rate, late_rate = (
            self.rules[f"{k}_cost_per_hour"][priority] for k in ("delay", "late")
        )
        return (waited * delay_rate + late * late_rate) / 60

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
        self.outages = [span for name, *span in world.outages if name == airframe(self.aircraft)]
        self.relieved = math.inf
        self.flight_min = cache(partial(world.flight_min, self.aircraft))

    def routes(self, waiting: list[str], legs: list[Leg]) -> Iterator[list[Leg]]:
        """Every lawful continuation of these open legs."""
        base, whole = self.aircraft["base"], self.flown + legs
        here = whole[-1].to if whole else self.aircraft.get("start_airport", base)
        staying = self.staying(whole[-1]) if whole else frozenset()
        if not staying and (here == base or self.may_end_away(legs)) and self.has_reasons(legs):
            yield legs
        carried = frozenset(r for leg in whole for r in leg.patients)
        most = self.rules["max_requests_per_aircraft"]
        must_board = bool(legs) and staying == legs[-1].patients
        must_board &= not (self.outages and here == base and not staying)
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

    def may_end_away(self, legs: list[Leg]) -> bool:
        home = legs and Leg(legs[-1].to, self.aircraft["base"], frozenset())
        worth_it = legs and legs[-1].patients & self.world.worth_ending_away
        return bool(
            worth_it and self.aircraft.get("may_end_away") and not self.timed([*legs, home])
        )

    def has_reasons(self, legs: list[Leg]) -> bool:
        """A stop at which nobody gets on or off is made only to sit out an outage."""
        return all(
            before.patients
            or leg.patients
            or any(
                before.landing <= since and until <= leg.takeoff for since, until in self.outages
            )
            for before, leg in pairwise(legs)
        )

    def free(self, whole: list[Leg]) -> int:
        """When a later shift may have the airframe."""
        return self.turned_round([*whole, Leg("", "", frozenset())], len(whole)) if whole else 0

    def routine(self, patients: frozenset[str]) -> int:
        return sum(self.requests[r]["priority"] == "non_urgent" for r in patients)

    def staying(self, leg: Leg) -> frozenset[str]:
        return frozenset(r for r in leg.patients if self.requests[r]["destination"] != leg.to)

    def may_carry(self, load: frozenset[str]) -> bool:
        people = [self.requests[r] for r in load]
        beds = sum(p["stretchers"] for p in people)
        alone = any(p["solitary"] or p["infectious"] or p["priority"] == "emergent" for p in people)
        seats = self.aircraft["escort_capacity"]
        seats = [self.aircraft.get("seats", seats[0]), *seats]
        return not load or (
            beds <= self.aircraft["stretchers"]
            and sum(p["escorts"] + (p["stretchers"] == 0) for p in people) <= seats[beds]
            and sum(p["weight_kg"] for p in people) <= self.aircraft.get("payload_kg", math.inf)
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
        if whole[-1].landing > min(self.relieved, duty_starts_by + world.duty_min(self.aircraft)):
            return True
        aloft = sum(leg.landing - leg.takeoff for leg in whole if leg.kind == "flight")
        if aloft > self.aircraft.get("max_flight_min", math.inf):
            return True
        for request, first, last in self.rides(whole):
            most = request.get("max_legs", self.rules["max_patient_legs"])
            if last - first >= (1 if request["priority"] == "emergent" else most):
                return True
            if request["priority"] == "non_urgent":
                due = world.when(request, "dropoff_before", math.inf) + self.rules["grace_min"]
                if whole[last].landing > due:
                    return True
                picked_up_by = world.when(request, "pickup_before", math.inf)
                if first >= len(self.flown) and whole[first].takeoff > picked_up_by:
                    return True
        return False

    def waits(self, whole: list[Leg]) -> Iterator[tuple[int, int]]:
        """For each rule that a later takeoff would mend: the leg, and how much later."""
        world = self.world
        for i, leg in list(enumerate(whole))[len(self.flown) :]:
            yield i, self.warned(leg, i == len(self.flown)) - leg.takeoff
            yield i, self.turned_round(whole, i) - leg.takeoff
            yield i, world.closed_for(leg.origin, leg.takeoff)
            yield i, world.closed_for(leg.to, leg.landing)
        for request, first, last in self.rides(whole):
            if first >= len(self.flown):
                yield first, world.minute(request["pickup_after"]) - whole[first].takeoff
                yield first, world.releases.get(request["id"], 0) - whole[first].takeoff
            if whole[last].to == request["destination"]:
                yield last, world.when(request, "dropoff_after", 0) - whole[last].landing
            yield first, whole[last].landing - whole[first].takeoff - self.ride_limit(request)
        if "latest_start" in self.aircraft:
            yield 0, whole[-1].landing - whole[0].takeoff - world.duty_min(self.aircraft)
        if not any(leg.kind == "flight" for leg in self.flown):
            first, released = len(self.flown), world.releases.get(self.aircraft["id"], 0)
            bedside = (self.requests[r]["pickup_ground_min"] for r in whole[first].patients)
            yield first, released + max(bedside, default=0) - whole[first].takeoff
        left = 0
        for i, leg in enumerate(whole):
            for since, until in self.outages if i >= len(self.flown) else ():
                away = whole[left].origin != self.aircraft["base"]
                if leg.landing > since and (
                    until > world.now if away else whole[left].takeoff < until
                ):
                    yield (-1, 1) if away else (left, until - whole[left].takeoff)
            if leg.to == self.aircraft["base"] and not self.staying(leg):
                left = i + 1

    def warned(self, leg: Leg, is_next: bool) -> int:
        expected = self.planned.takeoff if self.planned else math.inf
        earliest = self.world.now + self.rules["notice_min"]
        if not self.flown:
            called_out = self.world.now + self.aircraft.get("callout_min", 0)
            earliest = max(earliest, min(called_out, expected))
        if is_next and self.planned and leg[:3] == self.planned[:3]:
            return min(earliest, expected)
        return earliest

    def turned_round(self, whole: list[Leg], i: int) -> int:
        """When the work on the ground before leg `i` is done."""
        arrived = whole[i - 1].landing if i else self.world.minute(self.aircraft["start"])
        boarding = whole[i].patients - (whole[i - 1].patients if i else frozenset())
        done = [arrived, *(arrived + self.requests[r]["pickup_ground_min"] for r in boarding)]
        for flight in [leg for leg in whole[:i] if leg.kind == "flight"][-1:]:
            off = [self.requests[r] for r in flight.patients - self.staying(flight)]
            cleaning = any(p["infectious"] for p in off) * self.rules["disinfection_min"]
            done.append(flight.landing + self.world.turnaround(flight.to) + cleaning)
            done += [flight.landing + p["dropoff_ground_min"] for p in off]
        return max(done)

    def least_detention_min(self, whole: list[Leg]) -> int:
        """Just in time: over every minute at which each leg could leave, keeping the dropoffs."""
        world, start = self.world, len(self.flown)
        drops = [i for i, leg in enumerate(whole) if leg.patients - self.staying(leg)]
        drops += [
            i
            for i, (leg, following) in enumerate(pairwise(whole))
            if any(
                leg.landing <= since and until <= following.takeoff for since, until in self.outages
            )
        ]
        takeoffs, paid = np.zeros(1), np.zeros(1)
        for i, leg in enumerate(whole):
            latest = next((whole[j].takeoff for j in sorted(drops) if j >= i >= start), leg.takeoff)
            for r in leg.patients - (whole[i - 1].patients if i else frozenset()):
                if i >= start and self.requests[r]["priority"] == "non_urgent":
                    latest = min(latest, world.when(self.requests[r], "pickup_before", latest))
            minutes = np.arange(leg.takeoff, latest + 1)
            for airport, since, until in world.closures if i >= start else ():
                for end, at in ((leg.origin, 0), (leg.to, leg.landing - leg.takeoff)):
                    if airport == end:
                        minutes = minutes[(minutes + at < since) | (minutes + at >= until)]
            cost = np.zeros((len(minutes), len(takeoffs)))
            if i:
                before = whole[i - 1]
                stay = minutes[:, None] - takeoffs - (before.landing - before.takeoff)
                if before.kind == leg.kind == "flight" and leg.origin != self.aircraft["base"]:
                    cost += np.maximum(0, stay - self.rules["free_ground_min"])
                if i >= start:
                    cost[stay < self.turned_round(whole, i) - before.landing] = np.inf
            takeoffs, paid = minutes, (cost + paid).min(axis=1)
        return paid.min()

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
        held_min = sum(
            max(0, leg.takeoff - before.landing - self.rules["free_ground_min"])
            for before, leg in pairwise(whole)
            if before.kind == leg.kind == "flight" and leg.origin != aircraft["base"]
        )
        if held_min and self.rules["departures"] == "just_in_time":
            held_min = self.least_detention_min(whole)
        total = (total + held_min * aircraft["detention_cost_per_hour"]) / 60
        return total + sum(
            self.world.time_cost(self.requests[r], landing)
            for r, landing in self.dropoffs(whole).items()
            if "cut_short" not in self.requests[r]
        )

    def dropoffs(self, whole: list[Leg]) -> dict[str, int]:
        return {r: leg.landing for leg in whole for r in leg.patients - self.staying(leg)}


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
    outbound_of = {
        r: world.requests[r]["return_of"]
        for r in waiting
        if "return_of" in world.requests[r] and r not in set_down
    }
    ready = {r: world.minute(world.requests[r]["pickup_after"]) for r in outbound_of}
    shifts = sorted(world.fleet.values(), key=lambda aircraft: world.minute(aircraft["start"]))
    follows = {b["id"]: a["id"] for a, b in combinations(shifts, 2) if airframe(a) == airframe(b)}
    under_way = {id for id, legs in flown.items() if any(leg.kind == "flight" for leg in legs)}
    ready |= {id: world.minute(world.fleet[id]["start"]) for id in follows.keys() - under_way}
    releases = {waiter: {time} for waiter, time in ready.items()}

    crews, routes = {}, {}
    for id, legs in flown.items():
        planned = next((leg for leg in promised[id] if leg.takeoff >= world.now), None)
        allowed = [r for r in waiting if world.pins.get(r, id) == id and (r, id) not in world.bars]
        crews[id] = Crew(world, id, legs, planned)
        for later in (
            later for later, earlier in follows.items() if earlier == id and flown[later]
        ):
            start = world.minute(world.fleet[later]["start"])
            crews[id].relieved = max(start, flown[later][0].takeoff)
        routes[id] = [
            (frozenset(r for leg in route for r in leg.patients) - taken, tuple(route))
            for route in crews[id].routes(allowed, [])
        ]
        if all(served for served, _ in routes[id]):
            return None

    @cache
    def flown_with(id: str, route: tuple[Leg, ...], *_releases: int) -> tuple[float, Json]:
        """The route's cost, and the releases that its own landings imply."""
        timed = crews[id].timed(list(route)) if _releases and route else list(route)
        if timed is None or not crews[id].has_reasons(timed):
            return math.inf, {}
        landed = crews[id].dropoffs(flown[id] + timed)
        true = {r: max(ready[r], landed[o]) for r, o in outbound_of.items() if o in landed}
        for later in (later for later in follows.keys() - under_way if follows[later] == id):
            free, earlier = crews[id].free(flown[id] + timed), world.fleet[id]
            if free and earlier.get("crew", id) == world.fleet[later].get("crew", later):
                last = (flown[id] + timed)[-1]
                off_duty = max(last.landing, free - world.turnaround(last.to))
                free = max(free, off_duty + rules["min_rest_min"])
            true[later] = max(ready[later], free)
        for r, release in true.items():
            releases[r].add(release)
        return crews[id].cost(flown[id] + timed), true

    def plans() -> dict[frozenset[str], float]:
        """The least cost of serving each set, with outbounds landing as `world.releases` has it."""
        best = {frozenset(): 0.0}
        for id in flown:
            columns: dict[frozenset[str], float] = {}
            for served, route in routes[id]:
                held = (release for r, release in world.releases.items() if r in served or r == id)
                cost, true = flown_with(id, route, *held)
                if true.items() <= world.releases.items():
                    moved = sum(holder.get(r, id) != id for r in served - set(set_down))
                    cost += moved * rules["change_cost"]
                    columns[served] = min(cost, columns.get(served, math.inf))
            best = _combine(best, columns)
        return best

    last_duty = max(
        world.minute(a.get("latest_start", a["start"])) + world.duty_min(a) for a in shifts
    )

    def left_out(id: str) -> float:
        request = world.requests[id]
        unserved, bump = rules["unserved_cost"][request["priority"]], rules["bump_cost"]
        if request["priority"] != "non_urgent":
            newcomers = (world.requests[r] for r in waiting if r not in (*holder, *set_down))
            savings = (
                world.time_cost(other, last_duty) - world.time_cost(other, world.now)
                for other in newcomers
                if other["priority"] == request["priority"]
            )
            bump = max(unserved / 2, bump + max([0, *savings]))
        return unserved + world.time_cost(request, last_duty) + (id in (*holder, *set_down)) * bump

    least, tried = math.inf, set()
    untried: list[tuple[int, ...]] = []
    while untried := untried or sorted(set(product(*releases.values())) - tried, reverse=True):
        world.releases = dict(zip(releases, untried.pop(), strict=True))
        tried.add(tuple(world.releases.values()))
        late = {
            o: world.releases[r] for r, o in outbound_of.items() if world.releases[r] > ready[r]
        }
        # Landing the outbounds so late would by itself cost more than the best plan so far.
        if sum(world.time_cost(world.requests[o], time) for o, time in late.items()) > least:
            continue
        for served, cost in plans().items():
            if all(outbound_of[r] in served | taken for r in served & outbound_of.keys()):
                least = min(least, cost + sum(map(left_out, set(waiting) - served)))
    return least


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
            ready = datetime.fromtimestamp(60 * (landing + world.turnaround(airport)), UTC)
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
