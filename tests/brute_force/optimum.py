"""Every way of sharing the requests out."""

import copy
import math
from collections import Counter
from datetime import UTC, datetime
from functools import cache
from itertools import combinations, product

from tests.brute_force.crew import Crew
from tests.brute_force.world import Leg, World, airframe
from tests.worlds import Json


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
        unserved += max(0, world.retime_cost(request, last_duty) - unserved / 2)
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
