"""What has happened stays as it happened."""

from collections.abc import Iterator
from dataclasses import replace

from engine.checker.case import Case
from engine.checker.tour import Sector, Tour
from engine.checker.violation import Violation
from engine.model import events
from engine.model.calendar import minute

_GROUNDING = (
    events.AircraftDiverted,
    events.AircraftUnavailable,
    events.AircraftAvailable,
    events.AircraftDelayed,
)


def unfounded_freezes(case: Case) -> Iterator[Violation]:
    for tour in case.tours:
        for leg in tour.open_legs:
            if not leg.flight:
                yield leg.breaks("not_frozen", "is a diversion that no event reported")
            elif leg.frozen and not (case.out_of_context and leg.takeoff < case.as_of):
                yield leg.breaks("not_frozen", "is marked frozen, but nothing shows that it left")


def rewritten_legs(case: Case) -> Iterator[Violation]:
    """Only a report changes a frozen leg."""
    corrected = _corrected_aircraft(case)
    for tour in case.tours:
        if tour.aircraft.id in corrected:
            continue
        facts = {leg.id: leg for leg in tour.legs[: tour.facts]}
        held_from = _held_from(tour, case)
        for before in tour.standing:
            due = before.frozen or before.takeoff < held_from
            if not before.flight or not (due or before.id in facts):
                continue
            patients = before.patients - case.state.cancelled.keys()
            if facts.get(before.id) != replace(before, frozen=True, patients=patients):
                left = case.clock_time(before.takeoff)
                yield before.breaks("frozen_changed", f"left at {left}, and is not kept as it was")


def ignored_reports(case: Case) -> Iterator[Violation]:
    facts = _facts(case)
    for id, report in case.state.reports.items():
        if report.aircraft not in case.state.fleet:
            continue
        leg = facts.get(id)
        if leg is None:
            planned = Sector.of(report.aircraft, report.planned)
            yield planned.breaks("report_ignored", "was reported, and is not frozen in the plan")
            continue
        for part in ("aircraft", "origin", "destination", "takeoff", "landing"):
            if getattr(report, part) not in (None, getattr(leg, part)):
                yield leg.breaks("report_ignored", f"does not have the {part} that was reported")
        is_last = leg is _last_fact(case, leg.aircraft)
        estimate = report.estimate if is_last and not report.landing else None
        if estimate and leg.takeoff < estimate != leg.landing:
            yield leg.breaks("report_ignored", "does not have the estimate that was given")
        if report.patients is not None and not leg.patients <= report.patients:
            yield leg.breaks("report_ignored", "carries a patient who was not reported on board")


def wrong_diversions(case: Case) -> Iterator[Violation]:
    facts = _facts(case)
    for id, diversion in case.state.diversions.items():
        leg = facts.get(id)
        if leg is None:
            message = f"{diversion.aircraft} was diverted, and the plan does not show it."
            yield Violation(rule="diversion", message=message, aircraft=diversion.aircraft, leg=id)
        elif leg.flight or leg.aircraft != diversion.aircraft:
            yield leg.breaks("diversion", f"has the id of a diversion of {diversion.aircraft}")
        elif leg is _last_fact(case, leg.aircraft):
            end = diversion.airport, max(diversion.until, leg.takeoff)
            if (leg.destination, leg.landing) != end:
                yield leg.breaks(
                    "diversion", f"should end at {end[0]} at {case.clock_time(end[1])}"
                )
    for leg in facts.values():
        if leg.patients and not leg.flight:
            yield leg.breaks("diversion", "is a diversion, and carries patients")


def reused_ids(case: Case) -> Iterator[Violation]:
    before = {leg.id: leg for tour in case.tours for leg in tour.standing if not leg.frozen}
    for tour in case.tours:
        for leg in tour.open_legs:
            old = before.get(leg.id, leg)
            if (old.aircraft, old.shape) != (leg.aircraft, leg.shape):
                yield leg.breaks("id_reused", f'takes the id "{leg.id}" from another leg')


def _facts(case: Case) -> dict[str, Sector]:
    return {leg.id: leg for tour in case.tours for leg in tour.legs[: tour.facts]}


def _last_fact(case: Case, aircraft: str) -> Sector:
    return next(tour.legs[tour.facts - 1] for tour in case.tours if tour.aircraft.id == aircraft)


def _standing_seq(case: Case) -> int:
    return case.standing.seq if case.standing else 0


def _held_from(tour: Tour, case: Case) -> int:
    """Standing legs left as planned until the repair, or until news held the aircraft."""
    held_from = case.as_of
    for logged in case.state.news(_standing_seq(case)):
        event = logged.event
        held = event.aircraft if isinstance(event, _GROUNDING) else logged.stamp.aircraft
        if held == tour.aircraft.id or any(
            s.id == held for s in case.state.earlier_shifts[tour.aircraft.id]
        ):
            held_from = min(held_from, minute(logged.as_of))
    return held_from


def _corrected_aircraft(case: Case) -> set[str]:
    """Those of which there are new reports, and any that share a patient or follow them."""
    state, seen = case.state, _standing_seq(case)
    linked = any(isinstance(x.event, events.PreviousDayChanged) for x in state.news(seen))
    if linked or any(retraction.seq > seen for retraction in state.retractions.values()):
        return set(state.fleet)
    corrected = {report.aircraft for report in state.reports.values() if report.seq > seen}
    carried: dict[str, set[str]] = {}
    for tour in case.tours:
        carried[tour.aircraft.id] = {p for leg in tour.legs + tour.standing for p in leg.patients}
        if any(state.never_left.get(leg.id, 0) > seen for leg in tour.standing):
            corrected.add(tour.aircraft.id)
        ends = ((leg, state.diversions.get(leg.id)) for leg in tour.standing)
        if any(
            end and (end.airport, end.until) != (leg.destination, leg.landing) for leg, end in ends
        ):
            corrected.add(tour.aircraft.id)
    moves = (x.event for x in state.news(seen))
    moving = {
        e.aircraft
        for e in moves
        if isinstance(e, events.AircraftDiverted | events.AircraftAvailable)
    }
    rerouted = set(_rerouted_patients(case))
    while True:
        moved = rerouted | {patient for id in corrected for patient in carried.get(id, ())}
        sharing = {id for id, patients in carried.items() if patients & moved}
        sharing |= {
            later.id for id in corrected | moving for later in state.later_shifts.get(id, ())
        }
        if sharing <= corrected:
            return corrected
        corrected |= sharing


def _rerouted_patients(case: Case) -> Iterator[str]:
    """Those whose standing legs may no longer lead from their origin to their destination."""
    for logged in case.state.news(_standing_seq(case)):
        event = logged.event
        if isinstance(event, events.RequestAdded | events.OptionChosen):
            yield event.request.id
        elif isinstance(event, events.RequestChanged) and (
            event.changes.model_fields_set & {"origin", "destination"}
        ):
            yield event.request


RULES = (unfounded_freezes, rewritten_legs, ignored_reports, wrong_diversions, reused_ids)
