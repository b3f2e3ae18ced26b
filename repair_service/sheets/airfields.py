"""What a row says of an airport or a place, other than in the day's own fields."""

from repair_service.area import Area
from repair_service.decoding import Json
from repair_service.sheets.columns import RUNWAY_COLUMNS, WIND_AIRPORT


def gather_runway(airport: Json) -> None:
    """One runway may be spread over columns of its own. Raises `ValueError`."""
    length, surface, heading = (airport.pop(column.field, None) for column in RUNWAY_COLUMNS)
    if length is None and surface is None and heading is None:
        return
    if length is None or surface is None:
        raise ValueError("a runway needs both a Runway Length and a Runway Surface")
    runway = {"length_ft": length, "surface": surface, "heading_deg": heading}
    airport["runways"] = [*airport.get("runways", ()), runway]


def place_sample(sample: Json, area: Area) -> None:
    """A wind may be given over an airport, in place of a position. Raises `ValueError`."""
    code = sample.pop(WIND_AIRPORT.field, None)
    if code is None or sample.keys() & {"lat", "lon"}:
        return
    if (place := area.find(code)) is None:
        raise ValueError(f'no airport "{code}". Give its ICAO code, or a Latitude and Longitude')
    sample |= {"lat": place.lat, "lon": place.lon}
