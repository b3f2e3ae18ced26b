"""`send` and `watch`: a running service from the command line."""

import datetime as dt
import json
import logging
import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from engine import Plan
from repair_service.cli.options import JsonFlag, check_seconds, parse_date
from repair_service.cli.report import show_plan
from repair_service.cli.terminal import err, out, working
from repair_service.decoding import decode_events
from repair_service.files import naming, read_bytes

UNREACHABLE = 3
NOW = dt.date.min
"""Stands for `now`, since Typer takes no unions. No day can have this date."""
DEFAULT_URL = "http://127.0.0.1:8000"


def _date_or_now(text: str) -> dt.date:
    return NOW if text == "now" else parse_date(text)


DateOrNow = Annotated[
    dt.date,
    typer.Argument(
        metavar="DATE",
        parser=_date_or_now,
        help='The day, as 2027-01-12, or "now" for whichever days are in play.',
    ),
]
Url = Annotated[str, typer.Option(envvar="SKYMEND_URL", help="The service.")]
Token = Annotated[
    str,
    typer.Option(envvar="SKYMEND_TOKEN", help="Other users can see options: prefer the variable."),
]


def send(
    date: DateOrNow,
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
    from repair_service.cli.present import PresentClient
    from repair_service.client import Client

    inline = events.lstrip().startswith(("{", "["))
    source = "EVENTS" if inline else Path(events)
    with naming(source):
        documents = decode_events(os.fsencode(events) if inline else read_bytes(Path(events)))
    named = None if date is NOW else date
    with _reaching(), ExitStack() as clients:

        @cache
        def client_for(day: dt.date) -> Client:
            return clients.enter_context(Client(url, day, token, timeout))

        def deliver(document: Mapping[str, object]) -> dict[dt.date, int]:
            if named:
                return {named: client_for(named).send(document)}
            return PresentClient(url, token, timeout).send(document)

        last = {named: 0} if named else {}
        for place, document in documents:
            with naming(source), naming(place):
                accepted = deliver(document)
            for day, seq in accepted.items():
                last[day] = max(seq, last.get(day, 0))
                _show_accepted(seq, None if named else day, as_json, wait)
        for day, seq in sorted(last.items()) if wait else ():
            with working("Waiting for the repair"):
                plan = client_for(day).plan_after(seq)
            show_plan(plan, as_json)


def watch(date: DateOrNow, token: Token, url: Url = DEFAULT_URL, as_json: JsonFlag = False) -> None:
    """Print a day's plan, then each repair as it is published. Ctrl-C stops it."""
    from repair_service.cli.present import PresentClient
    from repair_service.client import Client

    with _reaching(), ExitStack() as stack:
        if date is NOW:
            plans = PresentClient(url, token).plans()
        else:
            plans = stack.enter_context(Client(url, date, token)).plans()
        earlier: dict[dt.date, Plan] = {}
        for plan in plans:
            show_plan(plan, as_json, earlier.get(plan.date))
            earlier[plan.date] = plan


def _show_accepted(seq: int, routed_to: dt.date | None, as_json: bool, wait: bool) -> None:
    if as_json and not wait:
        print(json.dumps({"seq": seq} | ({"date": str(routed_to)} if routed_to else {})))
    else:
        of_day = f" of {routed_to}" if routed_to else ""
        (err if as_json else out).print(f"Accepted as event {seq}{of_day}.")


@contextmanager
def _reaching() -> Iterator[None]:
    from repair_service.client import ConnectionRefusal

    logging.basicConfig(format="%(message)s")
    try:
        yield
    except (ConnectionRefusal, TimeoutError) as error:
        err.print(str(error))
        raise typer.Exit(UNREACHABLE) from None
