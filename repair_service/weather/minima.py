"""Whether some weather keeps an aircraft from an airport."""

import math
from typing import NamedTuple

from engine.legs.runways import suits
from engine.model.airports import Airport
from engine.model.day import Aircraft
from repair_service.weather.reports import Conditions, SurfaceWind


class Verdict(NamedTuple):
    chance: float
    """That the weather is beyond the aircraft's limits. 1 if the report shows that it is."""
    known: bool
    """False if the report leaves room for worse."""
    cause: str = ""

    @property
    def closed(self) -> bool:
        return self.chance == 1


def limits_of(aircraft: Aircraft) -> tuple[object, ...]:
    """All that `judge` reads of it."""
    minima = aircraft.min_ceiling_ft, aircraft.min_visibility_sm, aircraft.max_crosswind_kt
    return *minima, aircraft.min_runway_ft, aircraft.surfaces


def judge(conditions: Conditions, aircraft: Aircraft, airport: Airport) -> Verdict:
    ceiling_ft, visibility_sm = conditions.ceiling_ft, conditions.visibility_sm
    causes = []
    if ceiling_ft is not None and ceiling_ft < aircraft.min_ceiling_ft:
        causes.append(f"ceiling {ceiling_ft:,.0f} ft")
    if visibility_sm is not None and visibility_sm < aircraft.min_visibility_sm:
        causes.append(f"visibility {visibility_sm:.2g} SM")
    wind = _crosswind(conditions, aircraft, airport)
    causes += [wind.cause] if wind.closed else []
    if causes:
        return Verdict(1, True, ", ".join(causes))
    return wind._replace(known=wind.known and not conditions.unknown - {"wind"})


def _crosswind(conditions: Conditions, aircraft: Aircraft, airport: Airport) -> Verdict:
    """On the best of the runways that it can use, gusts included."""
    wind, limit_kt = conditions.wind, aircraft.max_crosswind_kt
    known = limit_kt is None or "wind" not in conditions.unknown
    if limit_kt is None or wind is None or wind.peak_kt <= limit_kt:
        return Verdict(0, known)
    if wind.from_deg is None:
        return Verdict(1, True, f"variable wind {wind.peak_kt:.0f} kt")
    usable = [runway for runway in airport.runways if suits(aircraft, runway)] or airport.runways
    headings = [runway.heading_deg for runway in usable if runway.heading_deg is not None]
    least_kt = min((_across_kt(wind, heading) for heading in headings), default=math.inf)
    if least_kt <= limit_kt:
        return Verdict(0, known)
    if usable and len(headings) == len(usable):
        return Verdict(1, True, f"crosswind {math.ceil(least_kt)} kt")
    # The chance is the share of all headings on which this wind would be too much.
    chance = min(0.99, max(0.01, round(2 / math.pi * math.acos(limit_kt / wind.peak_kt), 2)))
    return Verdict(chance, False, f"wind {wind.peak_kt:.0f} kt on a runway of unknown heading")


def _across_kt(wind: SurfaceWind, heading_deg: float) -> float:
    """From the worst of the directions between which it varies."""
    assert wind.from_deg is not None
    first, last = wind.sector_deg or (wind.from_deg, wind.from_deg)
    directions = (wind.from_deg, *range(first, first + (last - first) % 360 + 1))
    share = max(abs(math.sin(math.radians(each - heading_deg))) for each in directions)
    return round(wind.peak_kt * share, 6)
