"""`weather`: the events that follow from weather reports."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from engine import Day, InputError, Problem
from repair_service.cli.inputs import read_day, read_known_runways, show_warnings
from repair_service.cli.options import DayFile, JsonFlag, MappingFile, RunwaysFile
from repair_service.cli.terminal import err
from repair_service.decoding import decode_text
from repair_service.files import STANDARD_INPUT, naming, read_bytes
from repair_service.weather.changes import midday, station_of
from repair_service.weather.grib import is_grib, read_grib
from repair_service.weather.reading import Reading, read_text
from repair_service.weather.runways import fill_runways
from repair_service.weather.sequence import concerns, in_sequence, unused


def weather(
    day: DayFile,
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="METARs, TAFs and FB bulletins as text, or GRIB2."),
    ],
    runways: RunwaysFile = None,
    as_json: JsonFlag = False,
    mapping: MappingFile = None,
) -> None:
    """Print the events that follow from weather reports, ready for replay or send.

    Without --json, standard error also says what they mean.
    """
    planned = fill_runways(read_day(day, mapping=mapping), read_known_runways(runways))
    reading = Reading()
    for path in files:
        reading.add(_read(path, planned), path)
    if not reading.count:
        raise InputError(reading.problems)
    show_warnings([*reading.problems, *unused(planned, reading)])
    changes = in_sequence(planned, reading.reports, reading.winds)
    for change in changes:
        if not as_json:
            err.print(change.summary)
        for event in change.events:
            print(event.model_dump_json(exclude_none=True, exclude={"wind"}))
    if not as_json:
        for sentence in _conclusion(planned, reading, bool(changes)):
            err.print(sentence)


def _read(path: Path, day: Day) -> Reading:
    with naming(path):
        data = b"" if _is_grib_file(path) else read_bytes(path)
    try:
        if _is_grib_file(path):
            return read_grib(path, [(airport.lat, airport.lon) for airport in day.airports])
        reading = read_text(decode_text(data), midday(day))
    except InputError as refusal:
        return Reading(problems=list(refusal.problems))
    if not reading.count and not reading.problems:
        reading.problems.append(Problem(field="", message="holds no report"))
    return reading


def _is_grib_file(path: Path) -> bool:
    """It is read from the disk a field at a time, so it may be of any size."""
    if path != STANDARD_INPUT and path.is_file():
        with suppress(OSError), path.open("rb") as file:
            return is_grib(file.read(200))
    return False


def _conclusion(day: Day, reading: Reading, changed: bool) -> Iterator[str]:
    if not changed:
        yield "No event follows from these reports."
    known = {
        report.station
        for report in reading.reports
        if concerns(day, report)
        and report.periods
        and not any(period.conditions.unknown for period in report.periods)
    }
    unknown = sorted(a.code for a in day.airports if station_of(a) not in known)
    if reading.reports and unknown:
        yield f"The weather is unknown, for want of a complete report, at {', '.join(unknown)}."
    yield "This is planning advice. The captain decides."
