"""Every way for one aircraft to finish its day, with its times and its cost."""

import math
from collections.abc import Iterator
from functools import cache, partial
from itertools import combinations, pairwise

import numpy as np

from tests.brute_force import fuel
from tests.brute_force.world import CARE, Leg, World, airframe
from tests.worlds import Json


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
        self.paths = cache(partial(fuel.paths, world, self.aircraft))
        self.ways = cache(self._ways)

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
                for timed in self.trips(legs, here, to, load):
                    yield from self.routes(rest, timed)

    def trips(
        self, legs: list[Leg], here: str, to: str, load: frozenset[str]
    ) -> Iterator[list[Leg]]:
        """These legs and those of one more trip, by each choice of fuel stops."""
        for path in self.ways(here, to):
            timed = (
                None if {self.requests[r]["destination"] for r in load} & {*path[1:-1]} else legs
            )
            for origin, stop in pairwise(path):
                leg = Leg(origin, stop, load, for_fuel=stop != to)
                timed = None if timed is None else self.timed([*timed, leg])
            if timed:
                yield timed

    def _ways(self, origin: str, to: str) -> list[fuel.Path]:
        """With no detention to dodge, every way is tried."""
        paths = self.paths(origin, to)
        if len(paths) < 2 or not self.aircraft["detention_cost_per_hour"]:
            return paths
        expected = [path for path in paths if self.planned and path[:2] == self.planned[:2]]
        best = partial(fuel.unbeaten, self.world, self.aircraft)
        return sorted({*best(paths), *best(expected)})

    def may_end_away(self, legs: list[Leg]) -> bool:
        worth_it = legs and legs[-1].patients & self.world.worth_ending_away
        if not (worth_it and self.aircraft.get("may_end_away")):
            return False
        return not any(self.trips(legs, legs[-1].to, self.aircraft["base"], frozenset()))

    def has_reasons(self, legs: list[Leg]) -> bool:
        """A stop at which nobody gets on or off is made only for fuel, or to sit out an outage."""
        return all(
            before.patients
            or leg.patients
            or before.for_fuel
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
        if not world.can_fly(aircraft, *legs[-1][:2]):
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
            yield i, world.closed_for(self.aircraft["id"], leg.origin, leg.takeoff)
            yield i, world.closed_for(self.aircraft["id"], leg.to, leg.landing)
        for request, first, last in self.rides(whole):
            if first >= len(self.flown):
                yield first, world.minute(request["pickup_after"]) - whole[first].takeoff
                yield first, world.releases.get(request["id"], 0) - whole[first].takeoff
                yield first, (world.promise(request) or 0) - whole[first].takeoff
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
        if self.rules["retime_cost_per_hour"]:
            drops += [first for request, first, _ in self.rides(whole) if world.promise(request)]
        takeoffs, paid = np.zeros(1), np.zeros(1)
        for i, leg in enumerate(whole):
            latest = next((whole[j].takeoff for j in sorted(drops) if j >= i >= start), leg.takeoff)
            for r in leg.patients - (whole[i - 1].patients if i else frozenset()):
                if i >= start and self.requests[r]["priority"] == "non_urgent":
                    latest = min(latest, world.when(self.requests[r], "pickup_before", latest))
            minutes = np.arange(leg.takeoff, latest + 1)
            for end, at in ((leg.origin, 0), (leg.to, leg.landing - leg.takeoff)):
                for since, until in world.closed(self.aircraft["id"], end) if i >= start else ():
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
        if request["priority"] == "non_urgent":
            return limit
        paths = self.paths(request["origin"], request["destination"])
        quickest = min((fuel.elapsed_min(self.world, self.aircraft, p) for p in paths), default=0)
        return max(limit, direct, quickest)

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
        if flights := [leg for leg in whole if leg.kind == "flight"]:
            total += sum(self.world.fees(aircraft, *leg[:2]) for leg in flights)
            total = max(total + aircraft.get("callout_cost", 0), aircraft.get("minimum_cost", 0))
        pickups = {r: leg.takeoff for leg in reversed(whole) for r in leg.patients}
        total += sum(self.world.retime_cost(self.requests[r], at) for r, at in pickups.items())
        return total + sum(
            self.world.time_cost(self.requests[r], landing)
            for r, landing in self.dropoffs(whole).items()
            if "cut_short" not in self.requests[r]
        )

    def dropoffs(self, whole: list[Leg]) -> dict[str, int]:
        return {r: leg.landing for leg in whole for r in leg.patients - self.staying(leg)}
