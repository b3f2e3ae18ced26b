"""From the remaining work to a `Problem`, and between hops and steps."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from engine.flight import leg_limit, ready_minute
from engine.model.calendar import minute
from engine.model.day import CARE_LEVELS, Request
from engine.solver.kernel.jit import Ints, Record, Steps
from engine.solver.kernel.problem import CLOSURE, NEVER, Problem, blank_problem
from engine.solver.kernel.route import cost_route, new_track
from engine.solver.kernel.windows import tighten
from engine.solver.run import Outcome
from engine.work import Hop, Solution, Start, Work


class Packed:
    """The work as a problem, with what is needed to read routes back."""

    def __init__(self, work: Work) -> None:
        self._work = work
        self._groups = _interchangeable(work)
        self.starts = [(crew, start) for crew, group in enumerate(self._groups) for start in group]
        """A crew number and a start for each aircraft, in the order in which routes are listed."""
        riders = [rider.request for _, start in self.starts for rider in start.riders]
        self.requests = [job.request for job in work.jobs] + riders
        self._patient = {request.id: index for index, request in enumerate(self.requests)}
        self._airports = self._airports_in_use()
        self._airport = {code: index for index, code in enumerate(self._airports)}
        self.problem = self._pack()
        self._track = new_track(self.problem)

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
        routes = {}
        for (crew, start), steps in zip(self.starts, outcome.routes, strict=True):
            hops = self.hops(crew, steps)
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

    def hops(self, crew: int, steps: Steps) -> tuple[Hop, ...] | None:
        """The timed legs of a route, or None if it breaks a rule."""
        if cost_route(self.problem, crew, steps, True, self._track) == np.inf:
            return None
        tally = self._track.tally[0]
        stops = self._track.stops[: tally["last_stop"] + 1]
        codes = [self._airports[airport] for airport in stops["airport"]]
        takeoffs, landings = stops["takeoff"].tolist(), stops["landing"].tolist()
        rides = self._track.rides[: tally["rides"]].tolist()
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

    def _airports_in_use(self) -> list[str]:
        codes = {code for r in self.requests for code in (r.origin, r.destination)}
        codes |= {code for _, start in self.starts for code in (start.airport, start.aircraft.base)}
        return sorted(codes)

    def _pack(self) -> Problem:
        work, rules = self._work, self._work.day.rules
        leaders = [group[0] for group in self._groups]
        charts, minutes = self._charts(leaders)
        widest = max((start.aircraft.stretchers for start in leaders), default=0)
        closures = sorted(
            (minute(c.from_), minute(c.until), self._airport[c.airport])
            for c in work.day.closures
            if c.airport in self._airport
        )
        problem = blank_problem(
            len(work.jobs), len(self.requests), len(leaders), minutes, widest
        )._replace(
            apart=self._apart(),
            closures=np.array([(airport, start, end) for start, end, airport in closures], CLOSURE),
            turnaround=rules.turnaround_min,
            free_ground=rules.free_ground_min,
        )
        for request, patient in zip(self.requests, problem.patients, strict=True):
            self._pack_patient(request, patient)
        problem.patients["unserved_cost"][: problem.jobs] = [job.unserved_cost for job in work.jobs]
        for crew, start in enumerate(leaders):
            self._pack_crew(problem, crew, start, charts[crew])
            self._pack_riders(problem, crew, start)
            self._pack_warning(problem, crew, start)
        self._pack_offers(problem, leaders)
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

    def _charts(self, leaders: Sequence[Start]) -> tuple[list[int], Ints]:
        """Each crew's chart number, and the charts. Like aircraft share one."""
        places = [self._work.chart.index[code] for code in self._airports]
        numbers: dict[bytes, int] = {}
        charts = []
        for start in leaders:
            minutes = self._work.chart.lawful_minutes(start.aircraft)[places][:, places]
            charts.append(numbers.setdefault(minutes.tobytes(), len(numbers)))
        stack = np.frombuffer(b"".join(numbers), np.int64).copy()
        return charts, stack.reshape(len(numbers), len(places), len(places))

    def _pack_patient(self, request: Request, patient: Record) -> None:
        day = self._work.day
        patient["origin"] = self._airport[request.origin]
        patient["destination"] = self._airport[request.destination]
        patient["ready"] = patient["delay_from"] = ready_minute(day, request)
        patient["pickup_before"] = _minute_or(
            request.pickup_before if request.routine else None, NEVER
        )
        patient["dropoff_after"] = _minute_or(request.dropoff_after, -NEVER)
        patient["deadline"] = _minute_or(request.dropoff_before if request.routine else None, NEVER)
        patient["stretchers"], patient["escorts"] = request.stretchers, request.escorts
        patient["max_legs"] = leg_limit(day, request)
        patient["disinfection"] = request.infectious * day.rules.disinfection_min
        patient["delay_rate"] = day.rules.delay_cost_per_hour[request.priority] / 60
        patient["counted"] = request.routine
        patient["advanced"] = request.level_of_care != "primary"

    def _pack_crew(self, problem: Problem, crew: int, start: Start, chart: int) -> None:
        spec, aircraft = problem.crews[crew], start.aircraft
        spec["aircraft"], spec["chart"] = len(self._groups[crew]), chart
        spec["base"], spec["airport"] = self._airport[aircraft.base], self._airport[start.airport]
        spec["ready"], spec["notice_until"] = start.ready, start.notice_until
        spec["landed"] = NEVER if start.landed is None else start.landed
        spec["duty_end"] = start.duty_end
        spec["duty_span"] = NEVER if start.duty_min is None else start.duty_min
        spec["slots"], spec["stretchers"] = max(0, start.slots), aircraft.stretchers
        spec["rate"] = (aircraft.fuel_cost_per_hour + aircraft.charter_cost_per_hour) / 60
        spec["advanced_rate"] = (
            aircraft.fuel_cost_per_hour + aircraft.advanced_charter_cost_per_hour
        ) / 60
        spec["detention_rate"] = aircraft.detention_cost_per_hour / 60
        problem.seats[crew, 1 : aircraft.stretchers + 1] = aircraft.escort_capacity[
            : aircraft.stretchers
        ]

    def _pack_riders(self, problem: Problem, crew: int, start: Start) -> None:
        spec = problem.crews[crew]
        spec["riders"] = len(start.riders)
        spec["first_rider"] = self._patient[start.riders[0].request.id] if start.riders else 0
        for rider in start.riders:
            index = self._patient[rider.request.id]
            patient, offer = problem.patients[index], problem.offers[crew, index]
            patient["origin"], patient["counted"] = spec["airport"], False
            patient["ready"], patient["pickup_before"] = -NEVER, NEVER
            patient["deadline"], patient["max_legs"] = min(rider.land_by, NEVER), rider.legs_left
            offer["allowed"] = True

    def _pack_warning(self, problem: Problem, crew: int, start: Start) -> None:
        spec = problem.crews[crew]
        hop = start.standing[0] if start.standing else None
        if hop and hop.origin == start.airport and self._knows(hop.patients):
            spec["warned_to"] = self._airport.get(hop.destination, -1)
            spec["warned_at"] = min(hop.takeoff, start.notice_until)
            spec["warned_load"] = len(hop.patients)
            problem.offers["warned"][crew, [self._patient[name] for name in hop.patients]] = True

    def _pack_offers(self, problem: Problem, leaders: Sequence[Start]) -> None:
        work = self._work
        requests = self.requests[: problem.jobs]
        care = np.array(
            [CARE_LEVELS.index(request.level_of_care) for request in requests], np.int64
        )
        limits = work.chart.ride_limits_min([start.aircraft for start in leaders], requests)
        for crew, start in enumerate(leaders):
            name, offers = start.aircraft.id, problem.offers[crew, : problem.jobs]
            permitted = np.array([name not in job.barred for job in work.jobs], np.bool_)
            moved = np.array([job.standing_aircraft not in (None, name) for job in work.jobs])
            offers["allowed"] = permitted & (
                care <= CARE_LEVELS.index(start.aircraft.level_of_care)
            )
            offers["ride_limit"] = limits[crew]
            offers["surcharge"] = moved * work.day.rules.change_cost


def _interchangeable(work: Work) -> list[list[Start]]:
    """Group the aircraft that differ in name alone: telling them apart only slows the proof."""
    named = {job.standing_aircraft for job in work.jobs}
    named |= {known.aircraft for known in work.day.flight_times}
    bars = [job.barred for job in work.jobs if job.barred]
    groups: dict[object, list[Start]] = {}
    for start in work.starts:
        name = start.aircraft.id
        nameless = replace(start, aircraft=start.aircraft.model_copy(update={"id": ""}))
        unique = name in named or start.riders or start.standing
        key = name if unique else (nameless, *(name in barred for barred in bars))
        groups.setdefault(key, []).append(start)
    return list(groups.values())


def _minute_or(moment: datetime | None, otherwise: int) -> int:
    return otherwise if moment is None else minute(moment)
