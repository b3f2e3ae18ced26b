"""The arguments and options that several commands share."""

import datetime as dt
from pathlib import Path
from typing import Annotated

import typer

DEFAULT_TIME_LIMIT_S = 10.0
LONGEST_TIME_LIMIT_S = 86_400


def check_seconds(seconds: float) -> float:
    if not 0 <= seconds <= LONGEST_TIME_LIMIT_S:
        raise typer.BadParameter(f"give seconds from 0 to {LONGEST_TIME_LIMIT_S}")
    return seconds


def parse_date(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f'"{text}" is not a date like 2027-01-12') from None


DayFile = Annotated[Path, typer.Argument(metavar="DAY", help="The day, as JSON or a workbook.")]
MappingFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="What a sheet's own headings and values mean, as JSON."),
]
RunwaysFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="OurAirports' runways.csv, for the runways that DAY lacks."),
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]
TimeLimit = Annotated[
    float,
    typer.Option(
        metavar="SECONDS",
        callback=check_seconds,
        help="For each solve. When it runs out, the best plan so far is given with its bound.",
    ),
]
