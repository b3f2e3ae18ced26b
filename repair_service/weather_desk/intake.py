"""Reports that are pasted or posted."""

import asyncio
import datetime as dt
import multiprocessing
import tempfile
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from pathlib import Path

from engine import Day, InputError, Problem
from engine.model.calendar import minute
from repair_service.decoding import decode_text
from repair_service.errors import TooLarge
from repair_service.weather.changes import midday
from repair_service.weather.grib import is_grib, read_grib
from repair_service.weather.reading import Reading, read_text

MAX_TEXT_BYTES = 2**20
_CLOCK_SKEW_MIN = 15


async def read_posted(data: bytes, day: Day, now: dt.datetime | None) -> Reading:
    """`InputError` if nothing in it can be used."""
    if is_grib(data):
        reading = await asyncio.to_thread(_read_grib_apart, data, day)
    elif len(data) > MAX_TEXT_BYTES:
        raise TooLarge(f"is larger than the limit of {MAX_TEXT_BYTES // 2**20} MiB for text")
    else:
        reading = await asyncio.to_thread(read_text, decode_text(data), midday(day))
    reading = issued_by(reading, now) if now else reading
    if not reading.count:
        raise InputError(reading.problems or [Problem(field="", message="holds no report")])
    return reading


def issued_by(reading: Reading, now: dt.datetime) -> Reading:
    """A report with a mistyped time would otherwise stand as the latest until that time came."""
    latest = minute(now) + _CLOCK_SKEW_MIN
    ahead = [report.raw[:30] for report in reading.reports if report.issued > latest]
    ahead += (forecast.heading for forecast in reading.winds if forecast.issued > latest)
    message = f"is dated in the future: it is {now.astimezone(dt.UTC):%d%H%MZ in %B %Y}"
    return Reading(
        [report for report in reading.reports if report.issued <= latest],
        [forecast for forecast in reading.winds if forecast.issued <= latest],
        [*reading.problems, *(Problem(field=start, message=message) for start in ahead)],
    )


def _read_grib_apart(data: bytes, day: Day) -> Reading:
    """In a process of its own, since the decoder is C and may abort on a damaged file."""
    airports = [(airport.lat, airport.lon) for airport in day.airports]
    with (
        tempfile.TemporaryDirectory(prefix="skymend-") as folder,
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process,
    ):
        (path := Path(folder, "winds.grib2")).write_bytes(data)
        try:
            return process.submit(read_grib, path, airports).result()
        except BrokenExecutor:
            raise InputError.at("", "is damaged: the GRIB decoder stopped on it") from None
