"""`skymend risk`."""

from pathlib import Path
from typing import Annotated

import typer

import engine
from engine.risk.chances import SAMPLES, forecast
from repair_service.cli.check import read_lawful_plan
from repair_service.cli.hedging import SpreadFile, read_spread
from repair_service.cli.inputs import read_day, read_known_runways
from repair_service.cli.options import (
    DEFAULT_TIME_LIMIT_S,
    DayFile,
    JsonFlag,
    MappingFile,
    RunwaysFile,
    TimeLimit,
)
from repair_service.cli.reporting import make_folder, print_table
from repair_service.cli.solving import next_plan, warm_up
from repair_service.cli.terminal import err, out
from repair_service.files import write_bytes
from repair_service.weather.runways import fill_runways
from simulations.risk import findings


def risk(
    day: DayFile,
    seed: int = 1,
    plan: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Judge this plan of the day, such as a hedged one."),
    ] = None,
    spread: SpreadFile = None,
    output: Annotated[Path, typer.Option("--out", help="The folder for report.html.")] = Path(
        "skymend-risk"
    ),
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT_S,
    as_json: JsonFlag = False,
    mapping: MappingFile = None,
    runways: RunwaysFile = None,
) -> None:
    """Give each patient's chance of being on time, and each crew's of ending within duty."""
    from simulations.risk.report import report_html

    times = read_spread(spread)
    state = engine.open_day(
        fill_runways(read_day(day, mapping=mapping), read_known_runways(runways))
    )
    judged = read_lawful_plan(plan, state) if plan else None
    make_folder(output)
    if judged is None:
        warm_up()
        judged = next_plan(state, None, time_limit)
    found = forecast(state, judged, times, seed)
    source = (
        f"The plan for {state.day.date}, flown as it stands on {SAMPLES:,} sampled days with seed "
        f"{seed}. {findings.in_words(times)} Closures that may happen: {len(state.day.risks)}."
    )
    write_bytes(output / "report.html", report_html(source, found).encode())
    if as_json:
        print(found.chances().model_dump_json())
    else:
        out.print(source, *findings.headlines(found), sep="\n")
        print_table(findings.patients(found))
        print_table(findings.crews(found))
    err.print(f"Wrote {output / 'report.html'}")
