"""The times of flown legs. Reported times stand, and the others are estimates that give way."""

from collections.abc import Sequence
from dataclasses import replace

from engine.legs.timing import turnaround_min
from engine.state.facts import DayState, Report
from engine.state.flown.legs import Sector


def likely_takeoff(report: Report) -> int:
    """By the reports alone, whenever the leg was planned for."""
    planned = Sector.of(report.planned)
    if report.takeoff or report.landing:
        return report.takeoff or (report.landing or 0) - _length(planned)
    # An estimate is given for a flight that was already taken to have left.
    return planned.takeoff


def reported_leg(report: Report) -> Sector:
    """The leg as planned, overlaid with what was reported."""
    planned = Sector.of(report.planned)
    takeoff = report.takeoff or planned.takeoff
    estimate = report.estimate if not report.landing and (report.estimate or 0) > takeoff else None
    landing = report.landing or estimate or takeoff + _length(planned)
    if takeoff >= landing:
        takeoff = likely_takeoff(report)
    return replace(
        planned,
        origin=report.origin or planned.origin,
        destination=report.destination or planned.destination,
        takeoff=takeoff,
        landing=landing,
        patients=planned.patients if report.patients is None else report.patients,
        departed=report.takeoff is not None,
        arrived=report.landing is not None,
        estimated=report.estimate is not None and report.landing is None,
    )


def fitted_times(legs: Sequence[Sector], state: DayState) -> list[Sector]:
    """Move estimates until no leg overlaps the next, unless the reports themselves overlap."""
    fitted = list(legs)
    followers = range(1, len(fitted))
    for place in followers:
        fitted[place] = _put_off(fitted[place], fitted[place - 1].landing, state)
    for place in reversed(followers):
        fitted[place - 1] = _brought_forward(fitted[place - 1], fitted[place].takeoff)
    for place in followers:
        fitted[place] = _cut_short(fitted[place], fitted[place - 1].landing)
    return fitted


def _length(leg: Sector) -> int:
    return leg.landing - leg.takeoff


def _put_off(leg: Sector, landed: int, state: DayState) -> Sector:
    if leg.departed or leg.takeoff >= landed:
        return leg
    if leg.kind == "diversion":
        return replace(leg, takeoff=landed, landing=max(landed, leg.landing))
    if leg.arrived:
        likely = likely_takeoff(state.reports[leg.id])
        return replace(leg, takeoff=max(likely, landed) if landed < leg.landing else likely)
    takeoff = landed + turnaround_min(state.day, leg.origin)
    keeps_estimate = leg.estimated and leg.landing > takeoff
    return replace(
        leg, takeoff=takeoff, landing=leg.landing if keeps_estimate else takeoff + _length(leg)
    )


def _brought_forward(leg: Sector, next_takeoff: int) -> Sector:
    if leg.arrived or leg.landing <= next_takeoff:
        return leg
    if leg.departed:
        return replace(leg, landing=max(leg.takeoff, next_takeoff))
    length = 0 if leg.kind == "diversion" else _length(leg)
    return replace(leg, takeoff=min(leg.takeoff, next_takeoff - length), landing=next_takeoff)


def _cut_short(leg: Sector, landed: int) -> Sector:
    if leg.departed or leg.takeoff >= landed:
        return leg
    if leg.arrived:
        return replace(leg, takeoff=min(landed, leg.landing))
    return replace(leg, takeoff=landed, landing=max(landed, leg.landing))
