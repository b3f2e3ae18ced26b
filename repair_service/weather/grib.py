"""Winds aloft from a GRIB2 file, such as a run of the GFS. It needs the extra `grib`."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import InputError, Problem
from engine.legs.travel import Place
from engine.model.calendar import minute
from engine.model.weather import MAX_WIND_SAMPLES, WindSample
from engine.model.wind_field import Floats
from repair_service.weather.dating import HOUR_MIN, in_utc
from repair_service.weather.grids import Level, resampled
from repair_service.weather.reading import Reading
from repair_service.weather.reports import KT_PER_MPS, WindForecast

_USE_MIN = 3 * HOUR_MIN
"""How long before and after its valid time a field is used."""
_MARGIN_DEG = 5
_LOWEST_HPA = 150
_MISSING = 1e20
_EARTH_ALIGNED_GRIDS = ("regular_ll", "regular_gg", "reduced_gg", "mercator")


def is_grib(start: bytes) -> bool:
    """The mark may follow a transmission heading, and its eighth byte is the edition."""
    at = start.find(b"GRIB", 0, 100)
    return at >= 0 and start[at + 7 : at + 8] in (b"\1", b"\2")


class _Step(NamedTuple):
    run: int
    valid: int


class _Grid(NamedTuple):
    """The points of a grid that lie around the airports."""

    kept: NDArray[np.intp]
    lats: Floats
    lons: Floats
    """They run on past 180°."""


class _Component(NamedTuple):
    grid: _Grid
    values_mps: Floats


_Levels = dict[float, dict[str, _Component]]
"""The components u and v, by pressure in hPa."""


def read_grib(path: Path, airports: Sequence[Place]) -> Reading:
    """A forecast for each time in the file, cropped to the airports and sized to fit an event."""
    try:
        import eccodes
    except (ImportError, RuntimeError):
        message = "is GRIB, which needs an extra: pip install 'skymend[grib]'"
        raise InputError.at("", message) from None
    if not airports:
        raise InputError.at("", "cannot be cropped, since the day has no airports")
    steps: dict[_Step, _Levels] = defaultdict(lambda: defaultdict(dict))
    reading = Reading()
    try:
        for step, pressure_hpa, name, component in _components(eccodes, path, airports):
            steps[step][pressure_hpa][name] = component
    except eccodes.CodesInternalError as error:
        # Some of a field's levels would pass for the whole of it.
        raise InputError.at("", f"is damaged or cut short: {error}") from None
    for step, levels in sorted(steps.items()):
        if samples := _samples(levels):
            since, until = step.valid - _USE_MIN, step.valid + _USE_MIN
            run, valid = (f"{in_utc(time):%Y-%m-%d %H:%MZ}" for time in step)
            heading = f"GRIB2 run of {run}, valid {valid}"
            reading.winds.append(WindForecast(heading, step.run, since, until, samples))
    if not reading.winds:
        message = "has no winds (u and v on pressure levels) around the day's airports"
        reading.problems.append(Problem(field="", message=message))
    return reading


def _components(
    eccodes: Any, path: Path, airports: Sequence[Place]
) -> Iterator[tuple[_Step, float, str, _Component]]:
    # Without this, v is silently lost where u and v share one message.
    eccodes.codes_grib_multi_support_on()
    grids: dict[str, _Grid] = {}
    with path.open("rb") as file:
        try:
            while (message := eccodes.codes_grib_new_from_file(file)) is not None:
                try:
                    if _is_wind_aloft(eccodes, message):
                        yield _component(eccodes, message, grids, airports)
                finally:
                    eccodes.codes_release(message)
        finally:
            eccodes.codes_grib_multi_support_reset_file(file)


def _is_wind_aloft(eccodes: Any, message: object) -> bool:
    return bool(
        eccodes.codes_get(message, "shortName") in ("u", "v")
        and eccodes.codes_get(message, "typeOfLevel") == "isobaricInhPa"
        and eccodes.codes_get(message, "level") >= _LOWEST_HPA
    )


def _component(
    eccodes: Any, message: object, grids: dict[str, _Grid], airports: Sequence[Place]
) -> tuple[_Step, float, str, _Component]:
    def key(name: str) -> Any:
        return eccodes.codes_get(message, name)

    if key("gridType") not in _EARTH_ALIGNED_GRIDS and key("uvRelativeToGrid"):
        raise InputError.at(
            "",
            f"gives its winds along a {key('gridType')} grid, and not to the east and north. "
            "Use a file on a latitude-longitude grid",
        )
    if (shape := key("md5GridSection")) not in grids:
        lats, lons = (eccodes.codes_get_array(message, k) for k in ("latitudes", "longitudes"))
        grids[shape] = _cropped(lats, lons, airports)
    eccodes.codes_set(message, "missingValue", _MISSING)
    values = eccodes.codes_get_values(message)[grids[shape].kept]
    values[values == _MISSING] = np.nan
    run, valid = (_time(key(f"{of}Date"), key(f"{of}Time")) for of in ("data", "validity"))
    return _Step(run, valid), key("level"), key("shortName"), _Component(grids[shape], values)


def _cropped(lats: Floats, lons: Floats, airports: Sequence[Place]) -> _Grid:
    own_lats, own_lons = np.array(airports).T

    def around(values: Floats, own: Floats) -> NDArray[np.bool_]:
        return np.asarray((own.min() - _MARGIN_DEG <= values) & (values <= own.max() + _MARGIN_DEG))

    # Longitudes are counted from one of the airports, so that the date line is no edge.
    east, own_east = _signed(lons - own_lons[0]), _signed(own_lons - own_lons[0])
    kept = np.flatnonzero(around(lats, own_lats) & around(east, own_east))
    return _Grid(kept, lats[kept], own_lons[0] + east[kept])


def _samples(levels: _Levels) -> tuple[WindSample, ...]:
    whole = {
        hpa: Level(u.grid.lats, u.grid.lons, u.values_mps + 1j * v.values_mps)
        for hpa, parts in sorted(levels.items(), reverse=True)
        if (u := parts.get("u")) and (v := parts.get("v")) and u.grid is v.grid
    }
    return tuple(
        _sample(lat, lon, hpa, wind_mps.real, wind_mps.imag)
        for hpa, level in whole.items()
        for lat, lon, wind_mps in zip(
            *resampled(level, MAX_WIND_SAMPLES // len(whole)), strict=True
        )
        if np.isfinite(wind_mps)
    )


def _sample(lat: float, lon: float, hpa: float, east_mps: float, north_mps: float) -> WindSample:
    return WindSample(
        lat=round(lat, 3),
        lon=round((lon + 180) % 360 - 180, 3),
        altitude_ft=max(0, round(pressure_altitude_ft(hpa), -1)),
        from_deg=round(np.degrees(np.arctan2(-east_mps, -north_mps)) % 360, 1),
        speed_kt=min(1000, round(np.hypot(east_mps, north_mps) * KT_PER_MPS, 1)),
    )


def pressure_altitude_ft(hpa: float) -> float:
    """In the standard atmosphere, by which flight levels are set."""
    return float(145_366.45 * (1 - (hpa / 1013.25) ** 0.190284))


def _signed(degrees: Floats) -> Floats:
    return (degrees + 180) % 360 - 180


def _time(date: int, time: int) -> int:
    try:
        return minute(dt.datetime.strptime(f"{date:08}{time:04}+0000", "%Y%m%d%H%M%z"))
    except ValueError:
        raise InputError.at("", f"is damaged: {date} {time:04} is not a time") from None
