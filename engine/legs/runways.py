"""Where an aircraft may land."""

from engine.model.airports import Airport, Runway
from engine.model.day import Aircraft


def may_land(aircraft: Aircraft, airport: Airport) -> bool:
    """It may wherever no runway is known."""
    if airport.code in aircraft.barred_airports:
        return False
    return not airport.runways or any(suits(aircraft, runway) for runway in airport.runways)


def suits(aircraft: Aircraft, runway: Runway) -> bool:
    return _has_a_usable_surface(aircraft, runway) and _is_long_enough(aircraft, runway)


def needs_a_runway(aircraft: Aircraft) -> bool:
    return bool(aircraft.min_runway_ft or aircraft.surfaces)


def landing_fault(aircraft: Aircraft, airport: Airport) -> tuple[str, str] | None:
    """Why it may not land: a reason, and the clause that follows its id in a sentence."""
    if may_land(aircraft, airport):
        return None
    if airport.code in aircraft.barred_airports:
        return "barred_airport", f"cannot land at {airport.code}"
    best = max(airport.runways, key=lambda r: (_has_a_usable_surface(aircraft, r), r.length_ft))
    length = f" of {aircraft.min_runway_ft:,.0f} ft" if aircraft.min_runway_ft else ""
    needed = " or ".join(map(_SURFACES.__getitem__, aircraft.surfaces or ()))
    return "runway", (
        f"needs a {f'{needed} runway'.strip()}{length}, and the best at {airport.code} is "
        f"{best.length_ft:,.0f} ft, {_SURFACES[best.surface]}"
    )


_SURFACES = {"paved": "paved", "gravel": "gravel", "other": "soft or unknown"}


def _has_a_usable_surface(aircraft: Aircraft, runway: Runway) -> bool:
    return aircraft.surfaces is None or runway.surface in aircraft.surfaces


def _is_long_enough(aircraft: Aircraft, runway: Runway) -> bool:
    return runway.length_ft >= (aircraft.min_runway_ft or 0)
