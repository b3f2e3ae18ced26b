"""From the remaining work to a `ProblemData`, and between hops and steps."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from engine.legs import limits, tariff
from engine.legs.timing import ready_minute, stay_min
from engine.model.calendar import minute
from engine.model.day import CARE_LEVELS, Request
from engine.solver.kernel.jit import Record, Records, Steps
from engine.solver.kernel.problem import (
    NEVER,
    PERIOD,
    SUCCESSION,
    ProblemData,
    blank_problem,
)
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.schedule import new_schedule
from engine.solver.kernel.windows import tighten
from engine.solver.network import Network
from engine.solver.search_state import Outcome
from engine.solver.waits import with_waits
from engine.work import Hop, Solution, Start, Work

_NAMELESS = {"id": "", "airframe": None, "crew": None, "phone": ""}


class PackedWork:
    """The work as a problem, with what is needed to read routes back."""

    def __init__(self, work: Work, fuel_stops: Collection[str] | None = None) -> None:
        """With `fuel_stops`, routes refuel nowhere else."""
        self._work = work
        self._groups = _interchangeable(work)
        self.starts = [
            (vehicle_type, start)
            for vehicle_type, group in enumerate(self._groups)
            for start in group
        ]
        """A vehicle type and a start for each aircraft, in the order of the routes."""
        riders = [rider.request for _, start in self.starts for rider in start.riders]
        self.requests = [job.request for job in work.jobs] + riders
        self._patient = {request.id: index for index, request in enumerate(self.requests)}
        leaders = [group[0] for group in self._groups]
        self._network = Network(work, leaders, self._airports_in_use(), fuel_stops)
        self._airport = self._network.number
        self.problem = self._pack(leaders)
        self._schedule = new_schedule(self.problem)

    def standing(self) -> list[Steps]:
        """Each aircraft's standing route. A handed-over patient stays in only one of them."""
        holder = {job.request.id: job.standing_aircraft for job in self._work.jobs}
        routes = []
        for _, start in self.starts:
            name = start.aircraft.id
            carried = {patient for hop in start.standing for patient in hop.patients}
            holder |= {patient: name for patient in carried if holder.get(patient, name) is None}
            others = {patient for patient in carried if holder.get(patient, name) != name}
            routes.append(
                self.steps([replace(h, patients=h.patients - others) for h in start.standing])
            )
        return routes

    def solution(self, outcome: Outcome) -> Solution:
        routes, problem = {}, with_waits(self.problem, outcome.routes)
        for (vehicle_type, start), steps in zip(self.starts, outcome.routes, strict=True):
            hops = self._hops(problem, vehicle_type, steps)
            if hops is None:
                raise ValueError(
                    f"{start.aircraft.id} was given to the optimiser with no lawful route"
                )
            routes[start.aircraft.id] = hops
        unserved = tuple(self.requests[job].id for job in outcome.unserved)
        return Solution(
            routes, unserved, outcome.objective, outcome.bound, outcome.proven, outcome.columns
        )

    def steps(self, hops: Sequence[Hop]) -> Steps:
        """The order of pickups and dropoffs in these hops, less anyone who is not in the work."""
        steps: list[int] = []
        boarded: set[int] = set()
        for hop in hops:
            aboard = sorted(self._patient[name] for name in hop.patients if name in self._patient)
            steps += [p for p in aboard if p < self.problem.jobs and p not in boarded]
            steps += [~p for p in aboard if self.requests[p].destination == hop.destination]
            boarded.update(aboard)
        return np.array(steps, np.int16)

    def hops(self, vehicle_type: int, steps: Steps) -> tuple[Hop, ...] | None:
        """The timed legs of a route by itself, or None if it breaks a rule."""
        return self._hops(self.problem, vehicle_type, steps)

    def _hops(
        self, problem: ProblemData, vehicle_type: int, steps: Steps
    ) -> tuple[Hop, ...] | None:
        if cost_route(problem, vehicle_type, steps, True, self._schedule) == np.inf:
            return None
        totals = self._schedule.totals[0]
        stops = self._schedule.stops[: totals["last_stop"] + 1]
        codes = [self._network.airports[airport] for airport in stops["airport"]]
        takeoffs, landings = stops["takeoff"].tolist(), stops["landing"].tolist()
        rides = self._schedule.rides[: totals["rides"]].tolist()
        return tuple(
            Hop(
                codes[leg],
                codes[leg + 1],
                takeoffs[leg],
                landings[leg + 1],
                frozenset(self.requests[p].id for p, on, off, _ in rides if on <= leg < off),
            )
            for leg in range(len(codes) - 1)
        )

    def _airports_in_use(self) -> set[str]:
        codes = {code for r in self.requests for code in (r.origin, r.destination)}
        codes |= {code for _, start in self.starts for code in (start.airport, start.aircraft.base)}
        return codes | {start.last_airport for _, start in self.starts}

    def _pack(self, leaders: Sequence[Start]) -> ProblemData:
        work = self._work
        widest = max((start.aircraft.stretchers for start in leaders), default=0)
        most_outages = max((len(start.outages) for start in leaders), default=0)
        problem = blank_problem(
            len(work.jobs), len(self.requests), len(leaders), self._network.packed, widest
        )._replace(
            apart=self._apart(),
            outages=np.zeros((len(leaders), most_outages), PERIOD),
            successions=self._successions(leaders),
            free_ground=work.day.rules.free_ground_min,
        )
        for request, patient in zip(self.requests, problem.patients, strict=True):
            self._pack_patient(request, patient)
        for job, patient in zip(work.jobs, problem.patients, strict=False):
            patient["unserved_cost"] = job.unserved_cost
            patient["ready"] = max(patient["ready"], job.held_until)
            patient["deadline"] = min(patient["deadline"], _or_never(job.land_by))
            if job.promised:
                patient["promised"] = job.promised
                patient["retime_rate"] = tariff.retime_rate(work.day)
            patient["may_end_route"] = job.may_end_away
            patient["outbound"] = self._patient.get(job.outbound or "", -1)
        for vehicle_type, start in enumerate(leaders):
            self._pack_vehicle_type(problem, vehicle_type, start)
            self._pack_tariff(problem.vehicle_types[vehicle_type], vehicle_type, start)
            self._pack_riders(problem, vehicle_type, start)
            self._pack_notified_leg(problem, vehicle_type, start)
        self._pack_assignments(problem, leaders)
        tighten(problem)
        return problem

    def _knows(self, names: Iterable[str]) -> bool:
        return all(name in self._patient for name in names)

    def _apart(self) -> NDArray[np.bool_]:
        alone = np.array([request.flies_alone for request in self.requests], np.bool_)
        apart = alone | alone[:, None]
        for pair in filter(self._knows, self._work.apart):
            patients = [self._patient[name] for name in pair]
            apart[np.ix_(patients, patients)] = True
        return apart

    def _successions(self, leaders: Sequence[Start]) -> Records:
        types = {start.aircraft.id: index for index, start in enumerate(leaders)}
        rows = [
            (types[each.earlier], types[each.later], *(each.rest or (0, NEVER)))
            for each in self._work.successions
            if each.earlier in types and each.later in types
        ]
        return np.array(rows, SUCCESSION)

    def _pack_patient(self, request: Request, patient: Record) -> None:
        day = self._work.day
        patient["origin"] = self._airport[request.origin]
        patient["destination"] = self._airport[request.destination]
        patient["ready"] = patient["delay_from"] = ready_minute(day, request)
        patient["pickup_before"] = limits.latest_pickup(request) or NEVER
        patient["dropoff_after"] = (
            minute(request.dropoff_after) if request.dropoff_after else -NEVER
        )
        patient["deadline"] = limits.latest_dropoff(day, request) or NEVER
        if request.dropoff_before:
            patient["late_from"] = minute(request.dropoff_before)
            patient["late_until"] = patient["deadline"]
            patient["late_rate"] = tariff.late_rate(day, request)
        patient["stretchers"], patient["seats"] = request.stretchers, limits.seats_needed(request)
        patient["weight"] = limits.weight_g(request)
        patient["pickup_stay"] = request.pickup_ground_min
        patient["max_legs"] = limits.leg_limit(day, request)
        patient["dropoff_stay"] = stay_min(day, request.destination, [request])
        patient["delay_rate"] = tariff.delay_rate(day, request)
        patient["counted"] = request.routine
        patient["advanced"] = tariff.needs_advanced_rate(request)

    def _pack_vehicle_type(self, problem: ProblemData, vehicle_type: int, start: Start) -> None:
        vehicle, aircraft = problem.vehicle_types[vehicle_type], start.aircraft
        vehicle["aircraft"] = len(self._groups[vehicle_type])
        vehicle["profile"] = self._network.layers[vehicle_type]
        vehicle["refuels"] = bool(self._network.profiles[vehicle_type].ways)
        vehicle["base"], vehicle["airport"] = (
            self._airport[aircraft.base],
            self._airport[start.airport],
        )
        vehicle["ready"], vehicle["notice_until"] = start.ready, start.notice_until
        vehicle["landed"] = _or_never(start.landed)
        vehicle["last_airport"] = self._airport[start.last_airport]
        vehicle["on_ground_since"], vehicle["duty_end"] = start.on_ground_since, start.duty_end
        vehicle["outages"] = len(start.outages)
        problem.outages[vehicle_type, : len(start.outages)] = list(start.outages)
        vehicle["may_end_away"] = aircraft.may_end_away and problem.patients["may_end_route"].any()
        vehicle["flight_limit"] = _or_never(start.flight_min_left)
        vehicle["payload"] = _or_never(limits.payload_g(aircraft))
        vehicle["just_in_time"] = self._work.day.rules.departures == "just_in_time"
        vehicle["duty_span"] = _or_never(start.duty_min)
        vehicle["slots"], vehicle["stretchers"] = max(0, start.slots), aircraft.stretchers
        for in_use in range(aircraft.stretchers + 1):
            problem.seats[vehicle_type, in_use] = limits.seats(aircraft, in_use)

    def _pack_tariff(self, vehicle: Record, vehicle_type: int, start: Start) -> None:
        aircraft = start.aircraft
        vehicle["rate"] = tariff.flight_rate(aircraft, advanced=False)
        vehicle["advanced_rate"] = tariff.flight_rate(aircraft, advanced=True)
        vehicle["detention_rate"] = tariff.detention_rate(aircraft)
        vehicle["pays_fees"] = self._network.profiles[vehicle_type].fees is not None
        vehicle["has_flown"] = start.spent is not None
        vehicle["callout"] = aircraft.callout_cost if start.spent is None else 0
        vehicle["minimum"] = max(0, aircraft.minimum_cost - (start.spent or 0))

    def _pack_riders(self, problem: ProblemData, vehicle_type: int, start: Start) -> None:
        vehicle = problem.vehicle_types[vehicle_type]
        vehicle["riders"] = len(start.riders)
        vehicle["first_rider"] = self._patient[start.riders[0].request.id] if start.riders else 0
        for rider in start.riders:
            index = self._patient[rider.request.id]
            patient, assignment = problem.patients[index], problem.assignments[vehicle_type, index]
            patient["origin"], patient["counted"] = vehicle["airport"], False
            patient["ready"], patient["pickup_before"], patient["pickup_stay"] = -NEVER, NEVER, 0
            patient["deadline"], patient["max_legs"] = min(rider.land_by, NEVER), rider.legs_left
            assignment["allowed"] = True

    def _pack_notified_leg(self, problem: ProblemData, vehicle_type: int, start: Start) -> None:
        vehicle = problem.vehicle_types[vehicle_type]
        hop = start.standing[0] if start.standing else None
        if hop and hop.origin == start.airport and self._knows(hop.patients):
            vehicle["notified_to"] = self._airport.get(hop.destination, -1)
            vehicle["notified_at"] = min(hop.takeoff, start.notice_until)
            vehicle["notified_load"] = len(hop.patients)
            problem.assignments["notified"][
                vehicle_type, [self._patient[name] for name in hop.patients]
            ] = True

    def _pack_assignments(self, problem: ProblemData, leaders: Sequence[Start]) -> None:
        work = self._work
        requests = self.requests[: problem.jobs]
        care = np.array(
            [CARE_LEVELS.index(request.level_of_care) for request in requests], np.int64
        )
        fleet = [start.aircraft for start in leaders]
        ride_limits = limits.ride_limits_min(work.day, work.travel, fleet, requests)
        for vehicle_type, start in enumerate(leaders):
            name, assignments = start.aircraft.id, problem.assignments[vehicle_type, : problem.jobs]
            permitted = np.array([name not in job.barred for job in work.jobs], np.bool_)
            moved = np.array([job.standing_aircraft not in (None, name) for job in work.jobs])
            assignments["allowed"] = permitted & (
                care <= CARE_LEVELS.index(start.aircraft.level_of_care)
            )
            assignments["ride_limit"] = ride_limits[vehicle_type]
            assignments["surcharge"] = moved * work.day.rules.change_cost


def _or_never(limit: int | None) -> int:
    return NEVER if limit is None else limit


def _interchangeable(work: Work) -> list[list[Start]]:
    """Group the aircraft that differ in name alone: telling them apart only slows the proof."""
    named = {job.standing_aircraft for job in work.jobs}
    named |= {known.aircraft for known in work.day.flight_times}
    named |= {shift for each in work.successions for shift in (each.earlier, each.later)}
    bars = {job.barred for job in work.jobs if job.barred}
    bars |= {frozenset(closure.aircraft) for closure in work.day.closures if closure.aircraft}
    groups: dict[object, list[Start]] = {}
    for start in work.starts:
        name = start.aircraft.id
        nameless = replace(start, aircraft=start.aircraft.model_copy(update=_NAMELESS))
        unique = name in named or start.riders or start.standing
        key = name if unique else (nameless, *(name in barred for barred in bars))
        groups.setdefault(key, []).append(start)
    return list(groups.values())
