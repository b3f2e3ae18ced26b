"""Where a flight may have gone, when its destination is closed."""

from engine.legs.travel import distances_nm
from engine.model.atlas import iata_airports
from engine.model.day import Aircraft
from engine.work import Work

_MOST = 4
_NEARBY_NM = 150
_NEARBY_DEG = _NEARBY_NM / 60  # Of latitude.


def alternates(work: Work, aircraft: Aircraft, closed: str, at: int) -> tuple[str, ...]:
    """The nearest that are not closed: the day's own, and nearby ones that have an IATA code."""
    own = {airport.code: (airport.lat, airport.lon) for airport in work.day.airports}
    places = own | {
        airport.icao: (airport.lat, airport.lon)
        for airport in iata_airports()
        if abs(airport.lat - own[closed][0]) < _NEARBY_DEG
        and not own.keys() & {airport.iata, airport.icao}
    }
    miles = distances_nm(own[closed], tuple(places.values())).tolist()
    usable = (
        (distance, code)
        for distance, code in zip(miles, places, strict=True)
        if (work.travel.can_land(aircraft, code) if code in own else distance <= _NEARBY_NM)
        and not any(since <= at < until for since, until in work.timing.closures(aircraft, code))
    )
    return tuple(code for _, code in sorted(usable)[:_MOST])
