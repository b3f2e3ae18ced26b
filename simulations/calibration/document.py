"""The findings as JSON. A name that ends in `margin` is half of a 95% interval."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from engine.model.day import Rules
from simulations.calibration.change import Change, Json
from simulations.calibration.findings import Findings
from simulations.calibration.held_out import Score
from simulations.calibration.records import Doubt
from simulations.calibration.words import cautions, compass


def as_document(findings: Findings, change: Change) -> Json:
    proposal, ground, invoices = findings.proposal, findings.ground, findings.invoices
    present = findings.day.rules if findings.day else Rules()
    from_deg, speed_kt = compass(proposal.fit.usual_wind)
    document = {
        "flights": len(findings.legs),
        "days": findings.legs.days,
        "aircraft": dict(_aircraft(findings)),
        "rules": {
            "leg_overhead_min": proposal.settings.overhead_min,
            "turnaround_min": change.rules.get("turnaround_min", present.turnaround_min),
        },
        "overhead": {
            "fitted_min": proposal.free.overhead_min,
            "margin": proposal.free.overhead_margin,
            "enough_data": proposal.overhead_is_known,
        },
        "turnaround": ground.rule and ground.rule._asdict(),
        "airports": change.airports,
        "flight_times": change.flight_times,
        "usual_wind": {"from_deg": from_deg, "speed_kt": speed_kt},
        "held_out": _score(findings.held_out)
        | {
            "impossible_flights": int(findings.impossible.sum()),
            "mae_with_impossible_min": findings.held_out_with_impossible.fit.mean,
            "unseen_days": _score(findings.unseen_days),
            "invoices": {"mae": asdict(invoices.held_out), "present_mae": asdict(invoices.present)},
        },
        "spread": findings.spread,
        "doubtful_flights": [_doubt(doubt, "minutes") for doubt in findings.doubts],
        "odd_invoices": [_doubt(doubt, "cost") for doubt in invoices.doubts],
        "unused": [{"place": place, "cause": cause} for place, cause in findings.records.unused],
        "cautions": list(cautions(findings)),
        "events": change.events(),
    }
    return {name: _rounded(value) for name, value in document.items()}


def _aircraft(findings: Findings) -> Iterator[tuple[str, Json]]:
    proposal, invoices, flights = findings.proposal, findings.invoices, findings.legs.flights
    for at, airframe in enumerate(findings.legs.airframes):
        entry = {
            "airspeed_kt": proposal.settings.airspeed_kt[at],
            "fitted_kt": proposal.fit.airspeed_kt[at],
            "margin": proposal.free.airspeed_margin[at],
            "present_kt": airframe.shifts[0].airspeed_kt if airframe.shifts else None,
            "flights": int(flights[at]),
            "enough_data": proposal.airspeed_is_known[at],
            "invoices": int(invoices.invoices[at]),
        }
        for name, rate in invoices.rates[at].charges.items() if at in invoices.rates else ():
            entry |= {name: rate.mean, f"{name}_margin": rate.margin}
        if at in invoices.minimums:
            entry["minimum_cost"] = invoices.minimums[at]
        yield from ((name, entry) for name in airframe.names)


def _score(score: Score) -> Json:
    errors = {
        "": score.fit,
        "proposed_": score.proposed,
        "present_": score.present,
        "present_in_wind_": score.present_in_wind,
    }
    document: Json = {"flights": score.flights}
    for prefix, error in errors.items():
        document |= {f"{prefix}mae_min": error.mean, f"{prefix}margin": error.margin}
    return document | {"gain_min": score.gain.mean, "gain_margin": score.gain.margin}


def _doubt(doubt: Doubt, given: str) -> Json:
    flight = doubt.flight
    return {
        "place": flight.place,
        "date": str(flight.date),
        "aircraft": flight.aircraft,
        "from": flight.origin.code,
        "to": flight.destination.code,
        given: doubt.given,
        "expected": doubt.expected,
    }


def _rounded(value: object) -> object:
    if isinstance(value, dict):
        return {name: _rounded(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return [_rounded(inner) for inner in value]
    return round(float(value), 2) if isinstance(value, float | np.floating) else value
