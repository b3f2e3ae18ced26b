"""The two ways in which one route can wait for another.

A return waits for its outbound trip to land. A shift waits for an earlier one to come free: to be
turned round after its last landing, and to have rested if they share the crew.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.legs.limits import Rest
from engine.solver.kernel.jit import Floats, Ints, Record, Steps
from engine.solver.kernel.legs import turnarounds
from engine.solver.kernel.problem import NEVER, ProblemData
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.schedule import new_schedule

_AT_ONCE = Rest(0, NEVER)


class Party(NamedTuple):
    """A patient or a vehicle type."""

    is_patient: bool
    number: int

    def record(self, problem: ProblemData) -> Record:
        return (problem.patients if self.is_patient else problem.vehicle_types)[self.number]

    def hold(self, problem: ProblemData, until: int) -> bool:
        """Let it leave no sooner. True if that is news."""
        record = self.record(problem)
        if until <= self.free_since(problem):
            return False
        record["ready"] = max(record["ready"], until)
        if not self.is_patient:
            record["on_ground_since"] = until
        return True

    def free_since(self, problem: ProblemData) -> int:
        return int(self.record(problem)["ready" if self.is_patient else "on_ground_since"])


@dataclass(frozen=True)
class Awaited:
    """A landing, or a vehicle's coming free, that others may have to wait for."""

    party: Party
    waiting: tuple[tuple[Party, Rest], ...]
    harmless: int
    """Up to this time, nobody is held."""
    latest: int


class Timetable(NamedTuple):
    costs: Floats
    """By aircraft; infinite for a route that breaks a rule."""
    times: dict[Party, int]
    """When each patient lands, and each vehicle that flies comes free, on a lawful route."""
    aircraft: dict[Party, int]
    """For each of those."""


def awaited_in(problem: ProblemData) -> list[Awaited]:
    """Those that could come late enough to hold someone."""
    waiting: dict[Party, list[tuple[Party, Rest]]] = {}
    for party, other, rest in _waits(problem):
        waiting.setdefault(party, []).append((other, rest))
    found = (
        Awaited(
            party,
            tuple(others),
            harmless=min(_last_harmless(other.free_since(problem), rest) for other, rest in others),
            latest=_latest(problem, party),
        )
        for party, others in waiting.items()
    )
    return [awaited for awaited in found if awaited.latest > awaited.harmless]


def with_waits(problem: ProblemData, routes: Sequence[Steps]) -> ProblemData:
    """The problem with each return and shift held for as long as these routes keep it waiting."""
    waits = list(_waits(problem))
    held = editable(problem) if waits else problem
    # Holding one route can put back the landing that another is waiting for.
    while waits:
        times = timetable(held, routes).times
        news = [
            other.hold(held, rest.ends(times[one])) for one, other, rest in waits if one in times
        ]
        if not any(news):
            break
    return held


def timetable(problem: ProblemData, routes: Sequence[Steps]) -> Timetable:
    schedule, types = new_schedule(problem), problem.vehicle_types
    table = Timetable(np.zeros(len(routes)), {}, {})
    for aircraft, number in enumerate(np.repeat(range(len(types)), types["aircraft"]).tolist()):
        table.costs[aircraft] = cost_route(problem, number, routes[aircraft], True, schedule)
        totals = schedule.totals[0]
        if table.costs[aircraft] < np.inf and totals["last_stop"]:
            rides, end = schedule.rides[: totals["rides"]], schedule.stops[totals["last_stop"]]
            landings = schedule.stops["landing"][rides["alighted"]].tolist()
            patients = (Party(True, patient) for patient in rides["patient"].tolist())
            times = dict(zip(patients, landings, strict=True))
            times[Party(False, number)] = int(end["landing"] + end["ground"])
            table.times.update(times)
            table.aircraft.update(dict.fromkeys(times, aircraft))
    return table


def editable(problem: ProblemData) -> ProblemData:
    return problem._replace(
        patients=problem.patients.copy(), vehicle_types=problem.vehicle_types.copy()
    )


def _waits(problem: ProblemData) -> Iterator[tuple[Party, Party, Rest]]:
    """Who is awaited, who waits, and for how long after."""
    outbounds: Ints = problem.patients["outbound"]
    for job in np.flatnonzero(outbounds >= 0).tolist():
        yield Party(True, int(outbounds[job])), Party(True, job), _AT_ONCE
    for earlier, later, minutes, extended_after in problem.successions.tolist():
        yield Party(False, earlier), Party(False, later), Rest(minutes, extended_after)


def _last_harmless(free_since: int, rest: Rest) -> int:
    """The latest time from which the rest ends by `free_since`."""
    plain = free_since - rest.minutes
    return plain if plain <= rest.extended_after else (plain + rest.extended_after) // 2


def _latest(problem: ProblemData, party: Party) -> int:
    if party.is_patient:
        assignments = problem.assignments[:, party.number]
        return int(assignments["last_dropoff"][assignments["allowed"]].max(initial=0))
    vehicle, allowed = party.record(problem), problem.assignments["allowed"][party.number]
    if not allowed.any() and vehicle["airport"] == vehicle["last_airport"]:
        return 0
    ending = allowed & (problem.patients["destination"] == vehicle["last_airport"])
    stay = problem.patients["dropoff_stay"][ending].max(initial=0)
    return int(vehicle["duty_end"] + max(stay, turnarounds(problem)[vehicle["last_airport"]]))
