"""The findings in sentences, which the terminal and the report both show."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.explain.phrases import counted
from simulations.calibration.findings import Findings
from simulations.calibration.ground import FEWEST_STAYS
from simulations.calibration.rates import (
    ADVANCED,
    BY_DISTANCE,
    CALLOUT,
    FEWEST_INVOICES,
    HOURLY,
    LANDING,
)

CHARGE_NAMES = {
    HOURLY: "An hour",
    BY_DISTANCE: "A nautical mile",
    LANDING: "A landing",
    CALLOUT: "A call-out",
    ADVANCED: "Advanced care, an hour more",
}

_CONFOUNDED = {
    (HOURLY, BY_DISTANCE): "a rate by the hour from a rate by distance",
    (LANDING, CALLOUT): "a landing fee from a call-out fee",
}
_MOST_NAMED = 6
_LEAST_GAIN_MIN = 0.05
_ONE_WAY = 0.4
"""The length of the mean of the courses' unit vectors: 0 for round trips, 1 for one heading."""
_NOTABLE_WIND_KT = 15


def verdict(findings: Findings) -> str:
    gain = findings.held_out.gain
    if gain.mean is None:
        return "There are too few flights to test any change."
    if gain.margin is not None and gain.mean > max(gain.margin, _LEAST_GAIN_MIN):
        return "The change makes planned flight times more accurate."
    return "These flights do not show that a change would make flight times more accurate."


def main_figures(findings: Findings) -> Iterator[str]:
    for score, opening in (
        (findings.held_out, "With each day's wind known, a leg that was not fitted"),
        (findings.unseen_days, "On a day that was never seen, with only the usual wind, a leg"),
    ):
        if score.flights:
            yield (
                f"{opening} is off by {score.proposed.mean:.1f} minutes on average under the "
                f"proposed settings, and {score.present_in_wind.mean:.1f} under the present ones."
            )
    found, present = findings.invoices.held_out.mean, findings.invoices.present.mean
    if found is not None:
        beside = "" if present is None else f", and {present:,.0f} under the present ones"
        yield f"An invoice is off by {found:,.0f} on average under the rates found{beside}."


def cautions(findings: Findings) -> Iterator[str]:
    """What was assumed, where the data are too few, and what they cannot tell apart."""
    yield from _about_the_fleet(findings)
    yield from _about_flight_times(findings)
    yield from _about_the_ground(findings)
    yield from _about_invoices(findings)


def compass(wind: complex) -> tuple[int, int]:
    """Where it blows from, in degrees, and its speed."""
    return round(float(np.degrees(np.angle(wind)))) % 360, round(abs(wind))


def _about_the_fleet(findings: Findings) -> Iterator[str]:
    airframes = findings.legs.airframes
    if findings.day is None:
        yield (
            "No day was given, so the present settings are the defaults. An airspeed has none, so "
            "each aircraft is credited with the median of its own flights. Give --day to compare "
            "with your own settings, and to get the whole change."
        )
        return
    if unlisted := [airframe.names[0] for airframe in airframes if not airframe.shifts]:
        yield f"Not in the day's fleet, and so not in the change: {_listed(unlisted)}."
    flown = {shift.id for airframe in airframes for shift in airframe.shifts}
    if idle := [shift.id for shift in findings.day.aircraft if shift.id not in flown]:
        yield f"No flights, so the airspeed and rates stay: {_listed(idle)}."


def _about_flight_times(findings: Findings) -> Iterator[str]:
    proposal, legs = findings.proposal, findings.legs
    if not proposal.overhead_is_known:
        yield (
            "The legs are too few, or too alike in length, to tell overhead from airspeed. The "
            f"overhead stays at {proposal.settings.overhead_min} minutes, and each airspeed holds "
            "only for legs like these."
        )
    each = zip(legs.airframes, proposal.airspeed_is_known, strict=True)
    if unknown := [airframe.names[0] for airframe, is_known in each if not is_known]:
        yield f"Too few flights to propose an airspeed: {_listed(unknown)}."
    if abs(np.exp(1j * legs.course).mean()) > _ONE_WAY:
        yield "Most flights head the same way, so airspeed is hard to tell from the usual wind."
    from_deg, speed_kt = compass(proposal.fit.usual_wind)
    if speed_kt >= _NOTABLE_WIND_KT:
        beyond = " beyond what the days stated" if legs.stated_wind.any() else ""
        yield (
            f"The usual wind was {speed_kt} kt from {from_deg:03}°{beyond}. Airspeeds are for "
            "still air, so they suit only plans that are given the wind."
        )
    if proposal.known_times:
        yield (
            f"Known flight times are proposed for {counted(len(proposal.known_times), 'route')}. "
            "A known time replaces the wind: it will be wrong on a day of unusual wind, and may "
            "not suit another season."
        )


def _about_the_ground(findings: Findings) -> Iterator[str]:
    rule = findings.ground.rule
    if rule is None or rule.stays < FEWEST_STAYS:
        stays = f"Only {counted(rule.stays, 'ground time')}" if rule else "No ground times"
        yield f"{stays} to go by, so the turnaround stays."
    elif rule.proposed_min > rule.present_min:
        yield "A crew seldom leaves before its planned time, so ground times err on the long side."


def _about_invoices(findings: Findings) -> Iterator[str]:
    fit, names = findings.invoices, [airframe.names[0] for airframe in findings.legs.airframes]
    if not fit.invoices.any():
        yield "No costs were given, so the rates stay."
        return
    if few := [name for at, name in enumerate(names) if at not in fit.rates]:
        yield f"Fewer than {FEWEST_INVOICES} usable invoices, so no rates: {_listed(few)}."
    for pair, charges in _CONFOUNDED.items():
        if unsure := [names[at] for at, rates in fit.rates.items() if pair in rates.confounded]:
            yield f"The invoices cannot tell {charges}. Check the contract of {_listed(unsure)}."
    if fit.rates:
        yield "An invoice cannot tell fuel from charter. The change puts any difference on charter."
    if fit.doubts and not any(flight.advanced for flight in findings.records.flights):
        yield "A leg at the advanced rate stands out, unless a column level_of_care marks it."


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
