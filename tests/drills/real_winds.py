"""The engine's flight times in a real wind field, beside an integration along each leg."""

import itertools
from pathlib import Path

import numpy as np

import engine
from engine.legs.travel import EARTH_RADIUS_NM, Travel
from repair_service.weather.grib import pressure_altitude_ft, read_grib
from simulations.ontario import AIRPORTS
from tests import worlds
from tests.worlds import Json

_STEPS = 400
_TARGET_MIN = 1


def real_winds(folder: Path, hpa: int, airspeed_kt: float) -> Json:
    path = folder / "gfs-winds.grib2"
    cruising = {"airspeed_kt": airspeed_kt, "cruise_ft": round(pressure_altitude_ft(hpa), -1)}
    document = worlds.day(
        [],
        [worlds.aircraft(base=AIRPORTS[0], **cruising)],
        airports=[{"code": code} for code in AIRPORTS],
        rules={"leg_overhead_min": 0},
    )
    airports = engine.parse_day(document).airports
    places = np.array([(airport.lat, airport.lon) for airport in airports])
    [forecast] = read_grib(path, places.tolist()).winds
    field = _Field(path, hpa)
    pairs = list(itertools.permutations(range(len(places)), 2))
    exact = np.array([_integrated_min(field, places[a], places[b], airspeed_kt) for a, b in pairs])

    def errors(**wind: object) -> Json:
        """A plan rounds each leg up to a whole minute, so the integral is rounded likewise."""
        day = engine.parse_day(document | wind)
        planned = Travel(day).minutes(day.aircraft[0])[*np.array(pairs).T]
        return {
            "mean_min": round(float(np.abs(planned - np.ceil(exact)).mean()), 2),
            "mean_min, with only the plan rounded up": round(np.abs(planned - exact).mean(), 2),
            "worst_min": int(np.abs(planned - np.ceil(exact)).max()),
        }

    east, north = (component.mean() for component in field.at(*places.T))
    one = {
        "from_deg": np.degrees(np.arctan2(-east, -north)) % 360,
        "speed_kt": np.hypot(east, north),
    }
    aloft = errors(winds=[sample.model_dump() for sample in forecast.samples])
    return {
        "legs": len(pairs),
        "samples": len(forecast.samples),
        "calm": errors(),
        "one wind": errors(wind=one),
        "winds aloft": aloft,
        "faults": {"mean error of a minute or more": aloft["mean_min"] >= _TARGET_MIN},
    }


class _Field:
    """One level of a global grid, read and interpolated (bilinearly) apart from the product."""

    def __init__(self, path: Path, hpa: int) -> None:
        import eccodes

        eccodes.codes_grib_multi_support_on()
        self._knots = {}
        with path.open("rb") as file:
            while message := eccodes.codes_grib_new_from_file(file):
                if eccodes.codes_get(message, "level") == hpa:
                    shape = eccodes.codes_get(message, "Nj"), eccodes.codes_get(message, "Ni")
                    values = eccodes.codes_get_values(message).reshape(shape)
                    self._knots[eccodes.codes_get(message, "shortName")] = values * 3600 / 1852
                eccodes.codes_release(message)
        self._step_deg = 360 / shape[1]

    def at(self, lat, lon):
        y, x = (90 - lat) / self._step_deg, lon % 360 / self._step_deg
        row, column, down, right = y.astype(int), x.astype(int), y % 1, x % 1
        return [
            (1 - down) * ((1 - right) * grid[row, column] + right * grid[row, column + 1])
            + down * ((1 - right) * grid[row + 1, column] + right * grid[row + 1, column + 1])
            for grid in (self._knots["u"], self._knots["v"])
        ]


def _integrated_min(field: _Field, origin, destination, airspeed_kt: float) -> float:
    lat, lon = np.radians([origin, destination]).T
    a, b = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=1)
    arc = np.arccos(a @ b)
    share = (np.arange(_STEPS) + 0.5) / _STEPS
    x, y, z = (np.outer(a, np.sin((1 - share) * arc)) + np.outer(b, np.sin(share * arc))) / np.sin(
        arc
    )
    here_lat, here_lon = np.arcsin(z), np.arctan2(y, x)
    apart = lon[1] - here_lon
    course = np.arctan2(
        np.sin(apart) * np.cos(lat[1]),
        np.cos(here_lat) * np.sin(lat[1]) - np.sin(here_lat) * np.cos(lat[1]) * np.cos(apart),
    )
    east, north = field.at(np.degrees(here_lat), np.degrees(here_lon))
    tail_kt = east * np.sin(course) + north * np.cos(course)
    cross_kt = east * np.cos(course) - north * np.sin(course)
    ground_kt = np.sqrt(airspeed_kt**2 - cross_kt**2) + tail_kt
    return float(60 * arc * EARTH_RADIUS_NM * np.mean(1 / ground_kt))
