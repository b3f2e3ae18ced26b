"""A plan as a workbook: a summary, every leg, the patients, the duties, and each itinerary."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

from engine import Day, Plan
from engine.assembly.outcomes import outcomes
from engine.model.day import Request
from engine.model.plan import Route
from repair_service.exports.costs import cost_parts
from repair_service.exports.legs import leg_records
from repair_service.places import describe_airport
from repair_service.sheets.writing import Money, WorkbookWriter

_LEG_HEADINGS = {
    "aircraft": "Aircraft", "leg": "Leg", "kind": "Kind", "from": "From", "to": "To",
    "takeoff": "Takeoff", "landing": "Landing", "minutes": "Minutes",
    "distance_nm": "Distance (nm)", "patients": "On Board", "frozen": "Frozen",
    "takeoff_source": "Takeoff Is", "landing_source": "Landing Is", "fuel_stop": "Fuel Stop",
}  # fmt: skip

_RESPONSE = "Response is the time from when the patient is ready to their takeoff."


def plan_workbook(day: Day, plan: Plan, now: datetime | None = None) -> bytes:
    return _PlanBook(day, plan, now).write()


class _PlanBook:
    def __init__(self, day: Day, plan: Plan, now: datetime | None) -> None:
        self._day, self._plan = day, plan
        self._book = WorkbookWriter(day.date)
        self._legs = list(leg_records(day, plan, now))
        self._outcomes = outcomes(day, plan, now)
        self._routes = [route for route in plan.routes if route.legs]
        self._requests = {request.id: request for request in day.requests}
        towns = {a.code: describe_airport(a, day.date).town or a.name for a in day.airports}
        self._places = {code: f"{code} {town}".strip() for code, town in towns.items()}

    def write(self) -> bytes:
        self._sheet("Summary", ("Figure", "Value"), list(self._summary()))
        legs = [[leg[name] for name in _LEG_HEADINGS] for leg in self._legs]
        self._sheet("Legs", list(_LEG_HEADINGS.values()), legs)
        self._patients()
        self._unserved()
        self._responses()
        self._duties()
        for route in self._routes:
            self._itinerary(route)
        return self._book.finish()

    def _sheet(
        self, name: str, headings: Sequence[str], rows: Sequence[Sequence[object]], *notes: str
    ) -> None:
        plan = self._plan
        as_of = f", as of {plan.as_of:%H:%M}" if plan.seq else ""
        stamp = f"Plan {plan.version}{as_of}. All times are {self._day.timezone}."
        self._book.add_sheet(name, headings, rows, (f"{name}: {plan.date}", stamp, *notes))

    def _summary(self) -> Iterator[tuple[str, object]]:
        plan, solve = self._plan, self._plan.solve
        flights = [leg for leg in self._legs if leg["kind"] == "flight"]
        if plan.changes:
            yield "What changed", plan.changes.summary
        yield "Requests served", len(self._requests) - len(plan.unserved)
        yield "Requests unserved", len(plan.unserved)
        yield from self._by_priority()
        yield "Aircraft flying", f"{len(self._routes)} of {len(self._day.aircraft)}"
        yield "Legs", len(flights)
        yield "Empty legs", sum(not leg["patients"] for leg in flights)
        yield "Flight hours", round(sum(leg["minutes"] for leg in flights) / 60, 1)
        yield "Distance (nm)", sum(leg["distance_nm"] for leg in flights)
        movements = self._outcomes.movements
        yield "Takeoffs and landings reported", movements.reported
        yield "Assumed from the clock", movements.assumed
        if movements.awaited:
            yield "Landings awaited", movements.awaited
        yield "Still to come", movements.to_come
        unit = f" ({self._day.currency})" if self._day.currency else ""
        for part, amount in (cost_parts(plan.cost) | {"total": plan.cost.total}).items():
            name = "Top-up to the minimum" if part == "minimum" else part.capitalize()
            yield f"{name} cost{unit}", Money(amount)
        yield f"Objective{unit}", Money(solve.objective)
        yield f"Lower bound{unit}", Money(solve.bound)
        yield "Status", "Proven optimal" if solve.status == "optimal" else "Lawful, not proven best"
        if plan.behind:
            yield "Warning", "Later events could not be repaired, and are not in this plan."
        for alert in plan.alerts:
            yield "Alert", alert.message

    def _patients(self) -> None:
        unserved = {entry.request for entry in self._plan.unserved}
        rests_on = {each.request: each.dropoff_source for each in self._outcomes.patients}
        rows = []
        for request in self._day.requests:
            legs = [leg for leg in self._legs if request.id in leg["patients"]]
            legs.sort(key=lambda leg: leg["takeoff"])
            carriers = list(dict.fromkeys(leg["aircraft"] for leg in legs))
            rows.append([
                request.id,
                self._places[request.origin],
                self._places[request.destination],
                "unserved" if request.id in unserved else carriers,
                legs[0]["takeoff"] if legs else None,
                legs[-1]["landing"] if legs and request.id not in unserved else None,
                request.dropoff_before,
                len(legs),
                rests_on.get(request.id),
                _needs(request),
                request.note,
            ])  # fmt: skip
        headings = ("Patient", "From", "To", "Aircraft", "Pickup", "Dropoff", "Deadline", "Legs")
        self._sheet("Patients", (*headings, "Dropoff Is", "Needs", "Note"), rows)

    def _unserved(self) -> None:
        rows = []
        for entry in self._outcomes.unserved:
            request = self._requests[entry.request]
            ends = self._places[entry.airport], self._places[entry.destination]
            rows.append([request.id, *ends, _needs(request), entry.message])
        notes = () if rows else ("Every request is served.",)
        self._sheet("Unserved", ("Patient", "From", "To", "Needs", "Reason"), rows, *notes)

    def _responses(self) -> None:
        rows = [
            [
                each.request, _spoken(each.priority), each.ready, each.pickup, each.pickup_source,
                each.response_min, each.dropoff, each.dropoff_source, each.late_min,
            ]
            for each in self._outcomes.patients
        ]  # fmt: skip
        headings = ("Patient", "Priority", "Ready", "Pickup", "Pickup Is", "Response (min)")
        self._sheet("Response", (*headings, "Dropoff", "Dropoff Is", "Late (min)"), rows, _RESPONSE)

    def _duties(self) -> None:
        rows = [
            [d.aircraft, d.start, d.end, d.end_source, round(d.hours, 2), round(d.limit_hours, 2)]
            for d in self._outcomes.duties
        ]
        headings = (
            "Aircraft",
            "Duty Starts",
            "Last Landing",
            "Landing Is",
            "Duty (h)",
            "Limit (h)",
        )
        self._sheet("Duty", headings, rows)

    def _by_priority(self) -> Iterator[tuple[str, object]]:
        for each in self._outcomes.priorities:
            name = _spoken(each.priority).capitalize()
            if each.mean_response_min is not None:
                yield f"{name}: mean response (min)", round(each.mean_response_min)
                yield f"{name}: longest response (min)", each.longest_response_min
            yield f"{name}: late", f"{each.late} of {each.served}, by {each.late_min} min in all"

    def _itinerary(self, route: Route) -> None:
        loads = [(), *(leg.patients for leg in route.legs), ()]
        progress = {leg["leg"]: _progress(leg) for leg in self._legs}
        rows = []
        for before, leg, after in zip(loads, route.legs, loads[2:], strict=False):
            boarding = [patient for patient in leg.patients if patient not in before]
            rows.append([
                leg.id,
                self._places[leg.from_],
                leg.takeoff,
                self._places[leg.to] + ", fuel stop" * leg.fuel_stop,
                leg.landing,
                leg.patients or ("empty" if leg.kind == "flight" else leg.kind),
                "\n".join(map(self._briefing, boarding)),
                [patient for patient in leg.patients if patient not in after],
                progress[leg.id],
            ])  # fmt: skip
        headings = ("Leg", "From", "Takeoff", "To", "Landing", "On Board", "Pick Up", "Drop Off")
        alerts = (alert.message for alert in self._plan.alerts if alert.aircraft == route.aircraft)
        self._sheet(route.aircraft, (*headings, "So Far"), rows, *alerts)

    def _briefing(self, patient: str) -> str:
        request = self._requests[patient]
        return f"{patient}: {_needs(request)}. {request.note}".strip()


def _progress(leg: Mapping[str, Any]) -> str:
    sources = ((end, leg[f"{end}_source"]) for end in ("takeoff", "landing"))
    return ", ".join(f"{end} {source}" for end, source in sources if source != "planned")


def _spoken(priority: str) -> str:
    return priority.replace("_", "-")


def _needs(request: Request) -> str:
    needs = (
        "" if request.routine else request.priority.upper(),
        f"{request.level_of_care} care",
        f"{request.stretchers} stretchers" if request.stretchers > 1 else "",
        f"{request.escorts} escort{'s' * (request.escorts > 1)}" if request.escorts else "",
        "INFECTIOUS" if request.infectious else "solitary" if request.solitary else "",
    )
    return ", ".join(filter(None, needs))
