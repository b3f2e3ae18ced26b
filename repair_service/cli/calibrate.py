"""`skymend calibrate`."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Annotated

import typer

from engine import Day, InputError
from engine.explain.phrases import counted
from engine.model.airports import Airport
from repair_service.area import Area, Place
from repair_service.cli.archived import archived_days
from repair_service.cli.inputs import EventFile, read_day
from repair_service.cli.options import JsonFlag
from repair_service.cli.reporting import Scheduler, Workers, make_folder, pool, print_table
from repair_service.cli.terminal import err, out, working
from repair_service.files import named, naming, printable, read_bytes, write_bytes
from repair_service.sheets.flights import read_flights
from simulations.calibration.records import Flight, Records, Stay

_MOST_WARNINGS = 10
_FLIGHTS_WORTH_WORKERS = 2000
"""Fewer are fitted sooner than other processes could start."""


def calibrate(
    flights: Annotated[
        Path,
        typer.Argument(
            metavar="FLIGHTS",
            help="A sheet with date, aircraft, from, to, minutes and perhaps cost, "
            "or a folder from `skymend archive`.",
        ),
    ],
    day_file: Annotated[
        Path | None,
        typer.Option(
            "--day",
            metavar="DAY",
            help="A day with the present settings, which the change is made to.",
            show_default="the defaults, or an archive's last day",
        ),
    ] = None,
    output: Annotated[
        Path, typer.Option("--out", help="The folder for the report and the change.")
    ] = Path("skymend-calibration"),
    seed: Annotated[int, typer.Option(min=0, help="For choosing the held-out flights.")] = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: JsonFlag = False,
) -> None:
    """Fit airspeeds, times and rates to what was flown, and propose a change."""
    # The cores go to the workers. SciPy's own threads would only spin on such sparse systems.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from simulations.calibration import findings as fitting
    from simulations.calibration import tables, words
    from simulations.calibration.change import proposed_change
    from simulations.calibration.document import as_document
    from simulations.calibration.report import PROPOSED_DAY, report_files

    given = read_day(day_file) if day_file else None
    records, last_day = _from_archive(flights) if flights.is_dir() else _from_sheet(flights, given)
    _warn_of_unused(flights, records)
    if not records.flights:
        raise InputError.at(str(flights), "holds no leg with a reported takeoff and landing")
    make_folder(output)
    is_long = workers or scheduler or len(records.flights) >= _FLIGHTS_WORTH_WORKERS
    executors = pool(workers, scheduler, fitting.TASKS) if is_long else ThreadPoolExecutor(1)
    with executors as executor, working("Fitting"), naming(flights):
        findings = fitting.calibrate(records, given or last_day, seed, executor)

    change = proposed_change(findings)
    counts = counted(len(findings.legs), "flight"), counted(findings.legs.days, "day")
    source = printable(f"From {flights}: {' on '.join(counts)}.")
    if settings := day_file or (last_day and f"the last day, {last_day.date}"):
        source += printable(f" The present settings are those of {settings}.")
    files = {output / name: text for name, text in report_files(source, findings, change).items()}
    _write(files, flights, day_file)
    if findings.day is None:
        # One from an earlier run would pass for part of this change.
        (output / PROPOSED_DAY).unlink(missing_ok=True)
    if as_json:
        print(json.dumps({"source": source} | as_document(findings, change)))
    else:
        out.print(source, words.verdict(findings), *words.main_figures(findings), sep="\n")
        for table in tables.in_brief(findings, change):
            print_table(table)
        out.print("", *words.cautions(findings), sep="\n")
    err.print(printable(f"Wrote {', '.join(path.name for path in files)} in {output}"))


def _from_sheet(path: Path, day: Day | None) -> tuple[Records, None]:
    with naming(path):
        sheet = read_flights(read_bytes(path), Area.of(day) if day else Area({}))
    for warning in named(path, sheet.warnings):
        err.print(f"Warning: {warning}")
    records = Records(unused=[(fault.field, fault.message) for fault in sheet.faults])
    airports: dict[Place, Airport] = {
        place: Airport(code=place.code, lat=place.lat, lon=place.lon)
        for place in {end for leg in sheet.legs for end in (leg.origin, leg.destination)}
    }
    for leg in sheet.legs:
        origin, destination = airports[leg.origin], airports[leg.destination]
        flown = leg.place, leg.date, leg.aircraft, origin, destination, leg.minutes
        records.flights.append(Flight(*flown, leg.model, cost=leg.cost, advanced=leg.advanced))
        if leg.ground_min:
            records.stays.append(Stay(origin, leg.ground_min))
    return records, None


def _from_archive(folder: Path) -> tuple[Records, Day]:
    """With the last of its days."""
    from simulations.calibration.archive import ArchivedDay

    records, days = Records(), []
    for path, log in archived_days(folder).items():
        days.append(day := read_day(path))
        if log:
            events = [entry.event for entry in EventFile(log, day).entries]
            ArchivedDay(printable(log.name), day, events).add_to(records)
    return records, max(days, key=lambda day: day.date)


def _warn_of_unused(path: Path, records: Records) -> None:
    for place, cause in records.unused[:_MOST_WARNINGS]:
        err.print(printable(f"Warning: {path}, {place} is not used: {cause}"))
    if (more := len(records.unused) - _MOST_WARNINGS) > 0:
        err.print(f"Warning: {more:,} more are not used, which doubts.csv lists.")


def _write(files: dict[Path, str], *inputs: Path | None) -> None:
    for path in files:
        if path.resolve() in (source.resolve() for source in inputs if source):
            raise InputError.at(str(path), "is being read. Give another folder as --out")
    for path, text in files.items():
        write_bytes(path, text.encode())
