"""A plan flown as it stands, in many samples at once: each delay knocks on to what waits for it.

Frozen legs are facts. An open leg leaves at its planned time or as soon after as it can, and waits
on the ground if it would otherwise take off or land in a closure.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.legs.timing import stay_min, turnaround_min
from engine.model.calendar import minute
from engine.model.weather import Closure, Risk
from engine.risk.spread import Draws, Minutes
from engine.state.facts import DayState
from engine.state.flown.legs import Routes, Sector


class Wait(NamedTuple):
    """A leg cannot leave until some minutes after another has landed."""

    leg: str
    minutes: int
    overruns: bool = False
    """It is a stay between two flights of one crew, which may take longer."""


@dataclass(frozen=True)
class Step:
    aircraft: str
    leg: Sector
    waits: tuple[Wait, ...]
    flights_before: int
    """By this aircraft, between the same airports."""
    stays_before: int
    """By this aircraft, at the same airport."""


class Times(NamedTuple):
    due: Minutes
    """When it could leave, had its stay not overrun and no airport closed."""
    takeoff: Minutes
    landing: Minutes


class Closed(NamedTuple):
    closure: Closure
    happens: NDArray[np.bool_] | bool = True
    """In each sample."""


def steps_of(state: DayState, routes: Routes) -> list[Step]:
    """Every leg, after those that it waits for."""
    places = [(name, place) for name, legs in routes.items() for place in range(len(legs))]
    places.sort(key=lambda at: (not routes[at[0]][at[1]].frozen, routes[at[0]][at[1]].takeoff))
    steps, latest, counts = [], dict[str, Sector](), Counter[tuple[str, ...]]()
    for name, place in places:
        leg = routes[name][place]
        waits = () if leg.frozen else _waits(state, routes, name, place, latest)
        flight, stay = (name, leg.origin, leg.destination), (name, leg.origin)
        steps.append(Step(name, leg, tuple(waits), counts[flight], counts[stay]))
        counts.update((flight, stay) if leg.kind == "flight" else ())
        latest |= dict.fromkeys(leg.patients, leg)
    return steps


def sampled_times(
    steps: Iterable[Step], draws: Draws, closures: Sequence[Closed]
) -> dict[str, Times]:
    """By leg id."""
    times: dict[str, Times] = {}
    for step in steps:
        leg = step.leg
        due = ready = np.full(len(draws.samples), leg.takeoff)
        if leg.frozen:
            times[leg.id] = Times(due, due, due + (leg.landing - leg.takeoff))
            continue
        for wait in (wait for wait in step.waits if wait.leg in times):
            free = times[wait.leg].landing + wait.minutes
            overrun = draws.overrun_min(leg.origin, step.stays_before) if wait.overruns else 0
            due, ready = np.maximum(due, free), np.maximum(ready, free + overrun)
        flight = leg.origin, leg.destination, step.flights_before
        flight_min = draws.flight_min(leg.landing - leg.takeoff, *flight)
        takeoff = _clear_of_closures(step, ready, flight_min, closures)
        times[leg.id] = Times(due, takeoff, takeoff + flight_min)
    return times


def as_flown(routes: Routes, times: Mapping[str, Times]) -> Routes:
    """The routes with the times of the first sample."""

    def timed(leg: Sector) -> Sector:
        _, takeoff, landing = times[leg.id]
        return replace(leg, takeoff=int(takeoff[0]), landing=int(landing[0]))

    return {name: [timed(leg) for leg in legs] for name, legs in routes.items()}


def happens(risk: Risk, draws: Draws) -> NDArray[np.bool_]:
    """Risks of one airport and period are one piece of weather. Others are independent."""
    return draws.uniform(risk.airport, minute(risk.from_), minute(risk.until)) < risk.probability


def closures_and_risks(state: DayState, draws: Draws) -> list[Closed]:
    risks = (Closed(risk, happens(risk, draws)) for risk in state.day.risks)
    return [*map(Closed, state.day.closures), *risks]


def _waits(
    state: DayState, routes: Routes, aircraft: str, place: int, latest: Mapping[str, Sector]
) -> Iterator[Wait]:
    """`latest` holds each patient's last leg so far."""
    day, leg = state.day, routes[aircraft][place]

    def wait(before: Sector, minutes: int, overruns: bool = False) -> Wait:
        # The plan's own times are lawful, so a day that keeps to them delays nothing.
        return Wait(before.id, min(minutes, leg.takeoff - before.landing), overruns)

    def stay_after(before: Sector) -> int:
        off, on = before.patients - leg.patients, leg.patients - before.patients
        getting_off, boarding = ([r for r in day.requests if r.id in ids] for ids in (off, on))
        return stay_min(day, leg.origin, getting_off, boarding) if before.kind == "flight" else 0

    if place:
        before = routes[aircraft][place - 1]
        yield wait(before, stay_after(before), before.kind == "flight")
    for shift in state.earlier_shifts[aircraft] if not place else ():
        for last in routes.get(shift.id, ())[-1:]:
            rests = shift.crew_id == state.fleet[aircraft].crew_id
            yield wait(last, max(stay_after(last), rests * day.rules.min_rest_min))
    for patient in leg.patients - (routes[aircraft][place - 1].patients if place else set()):
        request = state.requests.get(patient)
        if patient in latest:
            yield wait(latest[patient], turnaround_min(day, leg.origin))
        elif request and request.return_of and request.return_of in latest:
            yield wait(latest[request.return_of], 0)


def _clear_of_closures(
    step: Step, takeoff: Minutes, flight_min: Minutes, closures: Sequence[Closed]
) -> Minutes:
    barred = [
        (minute(closure.from_) - lead_min, minute(closure.until) - lead_min, happens)
        for closure, happens in closures
        for airport, lead_min in ((step.leg.origin, 0), (step.leg.destination, flight_min))
        if closure.airport == airport and closure.applies_to(step.aircraft)
    ]
    while barred:
        before = takeoff
        for since, until, happens in barred:
            takeoff = np.where(happens & (since <= takeoff) & (takeoff < until), until, takeoff)
        if (takeoff == before).all():
            break
    return takeoff
