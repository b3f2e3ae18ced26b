"""The findings in tables, which the terminal and the report both show."""

from collections.abc import Sequence

import numpy as np

from simulations.calibration.change import Change
from simulations.calibration.findings import Findings
from simulations.calibration.ground import Turnaround
from simulations.calibration.invoices import present_rates
from simulations.calibration.records import Doubt
from simulations.calibration.words import CHARGE_NAMES
from simulations.reporting.intervals import Estimate
from simulations.reporting.tables import Table

_MOST_AIRCRAFT, _MOST_ROUTES, _MOST_DOUBTS = 30, 15, 10
_SPREADS = {
    "flight_min": "Each leg, minutes",
    "flight_pct": "Each leg, % of its time",
    "day_pct": "All of a day's legs together, %",
    "ground_min": "Each stay on the ground, minutes",
}


def in_brief(findings: Findings, change: Change) -> list[Table]:
    times = [errors(findings), rules(findings), airspeeds(findings), known_times(findings, change)]
    return [*times, rates(findings), odd_invoices(findings), doubtful_flights(findings)]


def errors(findings: Findings) -> Table:
    labels = {
        "present": "Present settings, in any stated wind",
        "present_in_wind": "Present settings, in the fitted wind",
        "proposed": "Proposed settings, in the fitted wind",
        "gain": "Gain from the change",
        "fit": "The fit, with a term for each route",
    }
    scores = findings.held_out, findings.unseen_days
    rows = [
        [label, *(getattr(s, name).text(2, "") for s in scores)] for name, label in labels.items()
    ]
    headings = ["", "Held-out flights", "Unseen days"]
    return Table("Mean error of a leg in minutes, with 95% intervals", headings, rows)


def rules(findings: Findings) -> Table:
    proposal, ground = findings.proposal, findings.ground
    fitted = Estimate(proposal.free.overhead_min, proposal.free.overhead_margin).text(1, "")
    overheads = findings.present.overhead_min, fitted, proposal.settings.overhead_min
    rows = [["Overhead of a leg", f"{len(findings.legs):,}", *map(str, overheads)]]
    rows += [_turnaround("Turnaround", ground.rule)] if ground.rule else []
    rows += (_turnaround(f"Turnaround at {a.code}", found) for a, found in ground.airports.items())
    return Table("Fixed times, in minutes", ["", "Records", "Present", "Found", "Proposed"], rows)


def airspeeds(findings: Findings) -> Table:
    proposal, flights = findings.proposal, findings.legs.flights
    rows = [
        [
            findings.legs.airframes[at].names[0],
            f"{flights[at]:,}",
            _number(findings.present.airspeed_kt[at]),
            Estimate(proposal.fit.airspeed_kt[at], proposal.free.airspeed_margin[at]).text(0, ""),
            _number(proposal.settings.airspeed_kt[at])
            if proposal.airspeed_is_known[at]
            else "too few",
        ]
        for at in _busiest(findings)
    ]
    title = _cut("Airspeeds, in knots", len(rows), len(flights), "busiest")
    return Table(title, ["", "Flights", "Present", "Found", "Proposed"], rows)


def known_times(findings: Findings, change: Change) -> Table:
    times, rows = findings.proposal.known_times, []
    for route in sorted(times, key=lambda route: -times[route].flights)[:_MOST_ROUTES]:
        ends, time = findings.legs.routes[route], times[route]
        minutes = [t["minutes"] for t in change.flight_times if (t["from"], t["to"]) == ends]
        span = "–".join(map(str, sorted({min(minutes), max(minutes)}))) if minutes else "–"
        figures = f"{time.extra_min:+.0f}", span, f"{time.error_without_min:.1f}"
        rows.append([" to ".join(ends), str(time.flights), *figures, f"{time.error_with_min:.1f}"])
    title = _cut("Known flight times, in minutes", len(rows), len(times), "busiest")
    return Table(title, ["", "Flights", "Extra", "Proposed", "Error without", "Error with"], rows)


def rates(findings: Findings) -> Table:
    fit, rows = findings.invoices, []
    for at in _busiest(findings):
        airframe = findings.legs.airframes[at]
        name, shift = airframe.names[0], next(iter(airframe.shifts), None)
        present = present_rates(shift) if shift else {}
        for charge, rate in fit.rates[at].charges.items() if at in fit.rates else ():
            label = f"{name}: {CHARGE_NAMES[charge].lower()}"
            found = rate.text(2 if (rate.mean or 0) < 100 else 0, "")
            rows.append([label, _number(present.get(charge, np.nan)), found])
        if at in fit.minimums:
            was = _number(shift.minimum_cost if shift else np.nan)
            rows.append([f"{name}: the least for a day", was, _number(fit.minimums[at])])
    listed = {a.code: a.landing_cost for a in (findings.day.airports if findings.day else ())}
    for code, fee in fit.fees.items():
        rows.append([f"A landing at {code}", _number(listed.get(code, 0)), _number(fee)])
    if fit.held_out.mean is not None:
        found_errors = (error.text(0, "") for error in (fit.present, fit.held_out))
        rows.append(["Mean error of a held-out invoice", *found_errors])
    return Table("Rates", ["", "Present", "Found"], rows)


def doubtful_flights(findings: Findings) -> Table:
    return _doubts("Flight times to check", "Minutes", findings.doubts)


def odd_invoices(findings: Findings) -> Table:
    return _doubts("Invoices that stand out", "Cost", findings.invoices.doubts)


def spread(findings: Findings) -> Table:
    found = findings.spread
    rows = [[label, f"{found[name]:.1f}"] for name, label in _SPREADS.items() if name in found]
    return Table("How far times stray from the plan", ["", "Standard deviation"], rows)


def _doubts(title: str, unit: str, doubts: Sequence[Doubt]) -> Table:
    rows = [
        [doubt.flight.place, str(doubt.flight), f"{doubt.given:,.0f}", f"{doubt.expected:,.0f}"]
        for doubt in doubts[:_MOST_DOUBTS]
    ]
    title = _cut(title, len(rows), len(doubts), "farthest out")
    return Table(title, ["", "Flight", unit, "Expected"], rows)


def _turnaround(label: str, found: Turnaround) -> list[str]:
    median = f"{found.median_min:g} ({found.low_min:g} to {found.high_min:g})"
    return [label, f"{found.stays:,}", str(found.present_min), median, str(found.proposed_min)]


def _busiest(findings: Findings) -> list[int]:
    busiest = np.argsort(-findings.legs.flights, kind="stable")[:_MOST_AIRCRAFT].tolist()
    return sorted(busiest, key=lambda at: findings.legs.airframes[at].names)


def _cut(title: str, shown: int, count: int, which: str) -> str:
    return title if shown == count else f"{title}: the {shown} {which}, of {count:,}"


def _number(value: float) -> str:
    return "–" if np.isnan(value) else f"{value:,.2f}".rstrip("0").rstrip(".")
