"""Why an aircraft cannot fly one more leg, to a patient's destination or to its base.

To add a cause, write a function and list it: in `_LIMITS` if no timing would get round it, or in
`_HOLDS` if it only puts the takeoff back, until the crew has no time left.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from engine.legs.fuel import FuelStops, may_refuel
from engine.legs.runways import landing_fault
from engine.legs.timing import stay_min
from engine.model.calendar import minute
from engine.model.day import Aircraft, Request
from engine.model.plan import Hindrance
from engine.state.facts import DayState
from engine.state.flown.legs import Sector
from engine.state.flown.shifts import duty_end, flown_min, handed_on
from engine.state.remaining.situation import Situation


@dataclass(frozen=True)
class Onward:
    """The leg that would follow `legs`."""

    situation: Situation
    aircraft: Aircraft
    legs: Sequence[Sector]
    destination: str
    on_board: tuple[Request, ...] = ()

    @property
    def state(self) -> DayState:
        return self.situation.history.state

    @property
    def origin(self) -> str:
        return self.legs[-1].destination

    @property
    def flight_min(self) -> int:
        return self.situation.work.travel.flight_min(self.aircraft, self.origin, self.destination)

    @property
    def duty_end(self) -> int:
        return duty_end(self.state.day, self.aircraft, self.legs)

    def clock(self, time: int) -> str:
        return self.state.day.calendar.clock_time(time)


class _Hold(NamedTuple):
    """No takeoff in `since <= t < until`."""

    since: int
    until: int
    reason: str
    clause: str


def hindrances(onward: Onward) -> tuple[Hindrance, ...]:
    """Everything that would have to change for the leg to be flown."""
    onward = _after_fuel_stops(onward)
    return (*(found for limit in _LIMITS for found in limit(onward)), *_out_of_time(onward))


def _after_fuel_stops(onward: Onward) -> Onward:
    """Beyond range: the last leg of the quickest way, after the others as if they were forced."""
    fuel = FuelStops(onward.situation.work.travel, onward.aircraft)
    destination, load = onward.destination, frozenset(request.id for request in onward.on_board)
    for way in fuel.ways(onward.origin, destination)[:1]:
        for stop in way.stops:
            step = replace(onward, destination=stop)
            takeoff = _turned_round(step)
            times = takeoff, takeoff + step.flight_min
            leg = Sector(step.origin, stop, *times, load, id="", forced=True)
            onward = replace(onward, legs=[*onward.legs, leg])
    return onward


def in_words(causes: Sequence[Hindrance]) -> str:
    return ", and ".join(cause.clause for cause in causes)


def _out_of_service(onward: Onward) -> Iterator[Hindrance]:
    if onward.state.out_of_service(onward.aircraft.id):
        yield Hindrance(reason="out_of_service", clause="is out of service")


def _unusable_airport(onward: Onward) -> Iterator[Hindrance]:
    travel = onward.situation.work.travel
    if fault := landing_fault(onward.aircraft, travel.airport(onward.destination)):
        yield Hindrance(reason=fault[0], clause=fault[1])


def _range(onward: Onward) -> Iterator[Hindrance]:
    origin, destination, longest = onward.origin, onward.destination, onward.aircraft.max_leg_nm
    miles = onward.situation.work.travel.distance_nm(origin, destination)
    if longest and miles > longest:
        clause = f"has a range of {longest:g} nm, and {origin} to {destination} is {miles:.0f}"
        if may_refuel(onward.situation.work.travel, onward.aircraft):
            clause += ", with no way by fuel stops"
        yield Hindrance(reason="range", clause=clause)


def _flight_hours(onward: Onward) -> Iterator[Hindrance]:
    cap = onward.aircraft.max_flight_min
    if cap is not None and (total := flown_min(onward.legs) + onward.flight_min) > cap:
        clause = f"may fly {cap} min in its duty, and reaching {onward.destination} makes {total}"
        yield Hindrance(reason="flight_hours", clause=clause)


def _handed_on(onward: Onward) -> Iterator[Hindrance]:
    taken = handed_on(onward.state, onward.aircraft, onward.situation.history.flown)
    if taken and taken < onward.duty_end:
        clause = f"was taken over by a later shift at {onward.clock(taken)}"
        yield Hindrance(reason="taken_over", clause=clause)


def _held_back(onward: Onward) -> Iterator[Hindrance]:
    if onward.aircraft.id in onward.situation.held:
        yield Hindrance(reason="fallback", clause="is held back in this fallback plan")


def _closures(onward: Onward) -> Iterator[_Hold]:
    timing = onward.situation.work.timing
    for airport, lead_min in ((onward.origin, 0), (onward.destination, onward.flight_min)):
        for closes, opens in timing.closures(onward.aircraft, airport):
            clause = f"finds {airport} closed until {onward.clock(opens)}"
            yield _Hold(closes - lead_min, opens - lead_min, "closure", clause)


def _delay(onward: Onward) -> Iterator[_Hold]:
    if delay := onward.state.delays.get(onward.aircraft.id):
        yield _Hold(0, delay.until, "delay", f"is delayed until {onward.clock(delay.until)}")


def _diversion(onward: Onward) -> Iterator[_Hold]:
    if (last := onward.legs[-1]).kind == "diversion":
        yield _Hold(0, last.landing, "diversion", f"is diverted until {onward.clock(last.landing)}")


def _earliest_dropoffs(onward: Onward) -> Iterator[_Hold]:
    for request in onward.on_board:
        if request.dropoff_after and request.destination == onward.destination:
            time = minute(request.dropoff_after)
            clause = f"may not land {request.id} until {onward.clock(time)}"
            yield _Hold(0, time - onward.flight_min, "dropoff_after", clause)


_LIMITS = (_out_of_service, _unusable_airport, _range, _flight_hours, _handed_on, _held_back)
_HOLDS = (_closures, _delay, _diversion, _earliest_dropoffs)


def _out_of_time(onward: Onward) -> Iterator[Hindrance]:
    """Duty is named only if the leg would end too late with nothing to hold it."""
    chain = _Chain(onward)
    free = _turned_round(chain.steps[0])
    now = max(free, onward.situation.history.as_of + onward.state.notice_min)
    time_is_up = not chain.in_time(now, ())
    # Once its time is up, what held it until then is still the reason.
    blocking = chain.blocking(free if time_is_up else now)
    for hold in blocking[:-1]:
        yield Hindrance(reason=hold.reason, clause=hold.clause)
    for hold in blocking[-1:]:
        clause = f"{hold.clause}, too late for its crew to reach {onward.destination}"
        yield Hindrance(reason=hold.reason, clause=clause)
    if time_is_up or (not blocking and _turned_round(onward) + onward.flight_min > onward.duty_end):
        end = onward.clock(onward.duty_end)
        clause = f"cannot reach {onward.destination} before its duty ends at {end}"
        yield Hindrance(reason="duty", clause=clause)


class _Chain:
    """The leg, after any forced legs that are still to fly: what holds them holds it too."""

    def __init__(self, onward: Onward) -> None:
        self.steps = [onward]
        while len(legs := self.steps[0].legs) > 1 and legs[-1].forced and not legs[-1].frozen:
            load = tuple(onward.state.requests[patient] for patient in sorted(legs[-1].patients))
            step = replace(onward, legs=legs[:-1], destination=legs[-1].destination, on_board=load)
            self.steps.insert(0, step)
        self._holds = [sorted(h for source in _HOLDS for h in source(step)) for step in self.steps]

    def in_time(self, ready: int, clauses: Collection[str]) -> bool:
        """Whether the last leg lands within duty, if only these holds apply."""
        time = ready
        for step, holds in zip(self.steps, self._holds, strict=True):
            time += 0 if step is self.steps[0] else _stay_min(step, step.legs[-1])
            for hold in holds:
                if hold.clause in clauses and hold.since <= time < hold.until:
                    time = hold.until
            time += step.flight_min
        return time <= self.steps[-1].duty_end

    def blocking(self, ready: int) -> list[_Hold]:
        """Holds without which it would be in time, none of them needless."""
        if not self.in_time(ready, ()):
            return []
        distinct = {hold.clause: hold for holds in self._holds for hold in holds}
        harmless: list[str] = []
        # Of holds that are too much only together, the one that ends last is blamed.
        for hold in sorted(distinct.values(), key=lambda hold: hold.until):
            if self.in_time(ready, [*harmless, hold.clause]):
                harmless.append(hold.clause)
        return [hold for clause, hold in distinct.items() if clause not in harmless]


def _turned_round(onward: Onward) -> int:
    """When the aircraft could have left, by its own flights and its start alone."""
    flights = [leg for leg in onward.legs if leg.kind == "flight"]
    turned = (leg.landing + _stay_min(onward, leg) for leg in flights[-1:])
    return max([minute(onward.aircraft.start), *turned])


def _stay_min(onward: Onward, after: Sector) -> int:
    getting_off = after.patients - {request.id for request in onward.on_board}
    state = onward.state
    return stay_min(state.day, after.destination, (state.requests[p] for p in getting_off))
