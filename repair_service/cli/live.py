"""`send` and `watch`: a running service from the command line."""

import json
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from repair_service.cli.options import Date, JsonFlag, check_seconds
from repair_service.cli.report import show_plan
from repair_service.cli.terminal import err, out, working
from repair_service.files import decode_events, naming, read_bytes

if TYPE_CHECKING:
    from repair_service.client import Client

UNREACHABLE = 3
DEFAULT_URL = "http://127.0.0.1:8000"

Url = Annotated[str, typer.Option(envvar="SKYMEND_URL", help="The service.")]
Token = Annotated[
    str,
    typer.Option(envvar="SKYMEND_TOKEN", help="Other users can see options: prefer the variable."),
]


def send(
    date: Date,
    events: Annotated[
        str,
        typer.Argument(
            metavar="EVENTS", help="An event as JSON, a file of them, or - for standard input."
        ),
    ],
    token: Token,
    url: Url = DEFAULT_URL,
    wait: Annotated[bool, typer.Option(help="Wait for the repaired plan and print it.")] = True,
    timeout: Annotated[
        float,
        typer.Option(metavar="SECONDS", callback=check_seconds, help="For each answer."),
    ] = 30,
    as_json: JsonFlag = False,
) -> None:
    """Send events to a running service, and print the repaired plan."""
    inline = events.lstrip().startswith(("{", "["))
    source = "EVENTS" if inline else Path(events)
    with naming(source):
        documents = decode_events(os.fsencode(events) if inline else read_bytes(Path(events)))
    with _connected(url, date, token, timeout) as client:
        seq = 0
        for place, document in documents:
            with naming(source), naming(place):
                accepted = client.send(document)
            seq = max(seq, accepted)
            if as_json and not wait:
                print(json.dumps({"seq": accepted}))
            else:
                (err if as_json else out).print(f"Accepted as event {accepted}.")
        if wait:
            with working("Waiting for the repair"):
                plan = client.plan_after(seq)
            show_plan(plan, as_json)


def watch(date: Date, token: Token, url: Url = DEFAULT_URL, as_json: JsonFlag = False) -> None:
    """Print a day's plan, then each repair as it is published. Ctrl-C stops it."""
    with _connected(url, date, token) as client:
        earlier = None
        for plan in client.plans():
            show_plan(plan, as_json, earlier)
            earlier = plan


@contextmanager
def _connected(url: str, date: Date, token: str, timeout_s: float = 30) -> Iterator["Client"]:
    from repair_service.client import Client, ConnectionRefusal

    logging.basicConfig(format="%(message)s")
    try:
        with Client(url, date, token, timeout_s) as client:
            yield client
    except (ConnectionRefusal, TimeoutError) as error:
        err.print(str(error))
        raise typer.Exit(UNREACHABLE) from None
