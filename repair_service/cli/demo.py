"""`demo` and `sample`: something to try at once."""

import asyncio
import os
import secrets
import shlex
import shutil
import socket
import sys
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from engine import InputError, Plan
from repair_service import samples
from repair_service.cli.report import show_outcome, show_plan
from repair_service.cli.serve import nightly_job
from repair_service.cli.solving import warm_up
from repair_service.cli.terminal import out, working
from repair_service.files import write_bytes

_USUAL_PORT = 8000
_OWN_EVENT = '{"type": "aircraft_unavailable", "aircraft": "YQT-2"}'


def _speed(speed: float) -> float:
    if not 1 <= speed <= 3600:
        raise typer.BadParameter("give a speed from 1 to 3600")
    return speed


def demo(
    host: str = "127.0.0.1",
    port: Annotated[
        int | None, typer.Option(min=0, max=65_535, show_default="8000, or any free port")
    ] = None,
    speed: Annotated[
        float, typer.Option(callback=_speed, help="Minutes of the day in each real minute.")
    ] = 30,
) -> None:
    """Run the service with a synthetic day under way and disruptions arriving. Nothing is kept."""
    from repair_service.access import tokens
    from repair_service.api.server import run
    from repair_service.demo import LINKED_AIRCRAFT, Demo
    from repair_service.service import Service
    from repair_service.settings import load_settings

    scenario, opened = Demo(speed), asyncio.Event()
    token = os.environ.get("SKYMEND_TOKEN") or secrets.token_hex(12)

    async def play(service: Service, url: str) -> None:
        with working("Starting the service and planning the sample day"):
            plan = await scenario.open(service)
        opened.set()
        show_plan(plan, as_json=False)
        crew_token = await service.database.writing(tokens.create_for_crew, LINKED_AIRCRAFT)
        _invite(url, token, f"{url}/crew#{crew_token}   ({LINKED_AIRCRAFT})", plan, speed)
        async for disruption in scenario.disruptions(url, token):
            event, outcome = disruption.event, disruption.outcome
            out.print(f"{event.at:%H:%M} {event.type.replace('_', ' ')}", style="bold")
            if isinstance(outcome, InputError):
                out.print(f"Refused: {outcome}\n")
            else:
                show_outcome(outcome)
        out.print("That was the last sample event. The service runs on until Ctrl-C.")

    async def crews(service: Service, _url: str) -> None:
        await opened.wait()
        await scenario.keep_in_touch(service)

    async def weather(service: Service, _url: str) -> None:
        await opened.wait()
        async for accepted in scenario.weather(service):
            out.print(f"Weather: {accepted.summary}\n")

    with tempfile.TemporaryDirectory(prefix="skymend-demo-") as folder:
        settings = load_settings(
            host=host,
            port=_usual_or_any_port(host) if port is None else port,
            db=f"sqlite:///{Path(folder, 'demo.db')}",
            token=token,
            log_level="warning",
        )
        # A real inbox must never be emptied into a database that is thrown away.
        # Nor may a real feed's reports be mixed with the synthetic ones.
        settings = settings.model_copy(update={"inbox": None, "weather_url": None})
        warm_up()
        run(Service(settings, scenario.clock), [play, crews, weather, nightly_job])


def sample(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", file_okay=False)] = Path(),
) -> None:
    """Write the synthetic sample day and its events, to try or to edit."""
    copies = {folder / source.name: source for source in (samples.DAY, samples.EVENTS)}
    for copy, source in copies.items():
        if copy.is_file() and copy.read_bytes() != source.read_bytes():
            raise InputError.at(str(copy), "exists already. Name another folder")
    for copy, source in copies.items():
        write_bytes(copy, source.read_bytes())
        print(copy)


def _invite(url: str, token: str, crew_link: str, plan: Plan, speed: float) -> None:
    # `make demo` runs the command from an environment that is not on the PATH.
    command = "skymend" if shutil.which("skymend") else shlex.quote(sys.argv[0])
    lines = (
        f"A synthetic day is under way, at {speed:g} times real speed. Ctrl-C ends it.\n",
        f"  Open   {url}/#token={token}&date={plan.date}",
        f"  Crew   {crew_link}\n",
        "  Or, from another terminal:",
        f"    export SKYMEND_URL={url} SKYMEND_TOKEN={token}",
        f"    {command} watch {plan.date}",
        f"    {command} send {plan.date} '{_OWN_EVENT}'\n",
    )
    print(*lines, sep="\n")


def _usual_or_any_port(host: str) -> int:
    try:
        socket.create_server((host, _USUAL_PORT)).close()
    except (OSError, TypeError):
        return 0
    return _USUAL_PORT
