"""Each drill starts its own servers, prints its figures, and exits 1 if it found a fault."""

import asyncio
import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

import typer

from tests.drills import endurance
from tests.drills.crowd import crowd
from tests.drills.feed import feed
from tests.drills.fuzzing import fuzz
from tests.drills.kills import kills
from tests.drills.real_reports import real_reports
from tests.drills.real_winds import real_winds
from tests.drills.week import week
from tests.postgres import Postgres
from tests.servers import Server
from tests.worlds import Json, sample_day

app = typer.Typer(help=__doc__, add_completion=False, pretty_exceptions_enable=False)


@app.command("kills")
def run_kills(rounds: int = 100, postgres: bool = False, seed: int = 1) -> None:
    """kill -9 under a stream of events. With --postgres: two replicas, and database crashes."""
    with TemporaryDirectory() as folder, Postgres() if postgres else nullcontext() as database:
        _report(kills(Path(folder), rounds, database, seed))


@app.command("crowd")
def run_crowd(day: str = "typical-1", watchers: int = 500, stalled: int = 25) -> None:
    """Many watchers, some stalled, and a burst of 200 events from 10 senders."""
    with _server(stall_timeout_s=5) as server:
        _report(asyncio.run(crowd(server, sample_day(day), watchers, stalled, 10, 200, 100)))


@app.command("long-day")
def run_long_day(day: str = "typical-1", events: int = 2000) -> None:
    """The cost of an event at each end of a long day, and a restart after it."""
    with _server() as server:
        _report(endurance.long_day(server, sample_day(day), events))


@app.command("many-days")
def run_many_days(day: str = "typical-1", days: int = 100, events: int = 30) -> None:
    """Memory from day to day."""
    with _server() as server:
        _report(endurance.many_days(server, sample_day(day), days, events))


@app.command("week")
def run_week(days: int = 7, patients: int = 50, airframes: int = 10, seed: int = 1) -> None:
    """Day and night shifts, with breakdowns, strandings, a clock change and a kill."""
    with TemporaryDirectory() as folder:
        _report(week(Path(folder), days, patients, airframes, seed))


@app.command("fuzz")
def run_fuzz(examples: int = 100, phases: str = "coverage,fuzzing", seed: int = 1) -> None:
    """Schemathesis against every route in the OpenAPI description."""
    with _server(time_limit_s=2) as server:
        _report(fuzz(server, sample_day("small-1"), examples, phases, seed))


@app.command("reports")
def run_reports(folder: Path) -> None:
    """The weather readers on a folder of real reports, beside NOAA's decoding."""
    _report(real_reports(folder))


@app.command("winds")
def run_winds(folder: Path, hpa: int = 500, airspeed_kt: float = 250) -> None:
    """Flight times in the folder's GFS field, beside a fine integration."""
    _report(real_winds(folder, hpa, airspeed_kt))


@app.command("feed")
def run_feed() -> None:
    """The weather poller against a stand-in that answers well, badly and not at all."""
    with TemporaryDirectory() as folder:
        _report(feed(Path(folder)))


@contextmanager
def _server(**settings: object) -> Iterator[Server]:
    with TemporaryDirectory() as folder, Server(Path(folder), **settings) as server:
        yield server


def _report(figures: Json) -> None:
    print(json.dumps(figures, indent=2))
    if any(figures.get("faults", {}).values()):
        raise typer.Exit(1)


if __name__ == "__main__":
    # A client warns of every reconnection, and these drills cause hundreds.
    logging.getLogger("repair_service.client").setLevel(logging.ERROR)
    app(prog_name="python -m tests.drills")
