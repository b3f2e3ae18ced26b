"""`plan` and `replay`: a day solved from files, with no service."""

from pathlib import Path
from typing import Annotated

import typer

import engine
from engine import Day, InputError, Plan
from repair_service.cli.hedging import SpreadFile, chosen_hedges, read_spread
from repair_service.cli.inputs import EventFile, read_day, read_known_runways
from repair_service.cli.options import (
    DEFAULT_TIME_LIMIT_S,
    DayFile,
    JsonFlag,
    MappingFile,
    RunwaysFile,
    TimeLimit,
)
from repair_service.cli.report import show_day_report, show_plan
from repair_service.cli.reporting import Scheduler, Workers
from repair_service.cli.solving import next_plan, warm_up
from repair_service.cli.terminal import err, out
from repair_service.exports import FORMATS
from repair_service.files import write_bytes
from repair_service.weather.runways import fill_runways


def _exportable(paths: list[Path] | None) -> list[Path] | None:
    for path in paths or ():
        if path.suffix[1:].lower() not in FORMATS:
            raise typer.BadParameter(f"{path} should end in .{' or .'.join(FORMATS)}")
    return paths


Exports = Annotated[
    list[Path] | None,
    typer.Option(
        "--export",
        metavar="FILE",
        callback=_exportable,
        help="Also write the plan as .xlsx, .csv or .geojson. It may be repeated.",
    ),
]


def plan(
    day: DayFile,
    requests: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A sheet that replaces the day's requests.")
    ] = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT_S,
    exports: Exports = None,
    as_json: JsonFlag = False,
    mapping: MappingFile = None,
    runways: RunwaysFile = None,
    hedge: Annotated[
        bool,
        typer.Option("--hedge", help="Take the precautions that pay on sampled days. Up to 2 min."),
    ] = False,
    seed: Annotated[int, typer.Option(help="Of the days that --hedge samples.")] = 1,
    spread: SpreadFile = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Plan a day."""
    if not hedge and (spread or workers or scheduler):
        raise InputError.at("--hedge", "is needed for --spread, --workers and --scheduler")
    times = read_spread(spread)
    _spare_inputs(exports, day, requests, runways)
    known = read_known_runways(runways)
    state = engine.open_day(fill_runways(read_day(day, requests, mapping), known))
    warm_up()
    hedges = chosen_hedges(state, times, seed, time_limit, workers, scheduler) if hedge else ()
    planned = next_plan(state, None, time_limit, hedges)
    _export(exports, state.day, planned)
    show_plan(planned, as_json)


def replay(
    day: DayFile,
    events: Annotated[Path, typer.Argument(metavar="EVENTS", help="Events, as JSON Lines.")],
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT_S,
    exports: Exports = None,
    as_json: JsonFlag = False,
    mapping: MappingFile = None,
    runways: RunwaysFile = None,
) -> None:
    """Plan a day, then repair it after each event."""
    _spare_inputs(exports, day, events, runways)
    known = read_known_runways(runways)
    state = engine.open_day(fill_runways(read_day(day, mapping=mapping), known))
    log = EventFile(events, state.day, known)
    warm_up()
    state = log.with_day_before(state)
    plans = [next_plan(state, None, time_limit)]
    show_plan(plans[0], as_json)
    for number, entry in enumerate(log.entries, 1):
        standing = plans[-1]
        before, state = state, log.apply(entry, state, plans)
        if state is not before:
            plans.append(next_plan(state, standing, time_limit))
        elif number > plans[0].seq:
            err.print(f"{events}, {entry.place}: the same event again, which applies once.")
        if not as_json:
            out.print(f"Event {entry.event.id}: {entry.event.type.replace('_', ' ')}", style="bold")
        show_plan(plans[-1], as_json, standing)
    if not as_json:
        show_day_report(state.day, plans[-1])
    _export(exports, state.day, plans[-1])


def _spare_inputs(exports: list[Path] | None, *inputs: Path | None) -> None:
    for path in exports or ():
        if path.resolve() in (source.resolve() for source in inputs if source):
            raise InputError.at(str(path), "is being read. Export under another name")


def _export(exports: list[Path] | None, day: Day, plan: Plan) -> None:
    for path in exports or ():
        write_bytes(path, FORMATS[path.suffix[1:].lower()].write(day, plan))
