"""`skymend serve`."""

from enum import StrEnum
from typing import Annotated

import typer

DatabaseUrl = Annotated[
    str | None,
    typer.Option(
        "--db", metavar="URL", help="A SQLAlchemy URL.", show_default="sqlite:///skymend.db"
    ),
]


class _Clock(StrEnum):
    real = "real"
    events = "events"


def serve(
    host: Annotated[str | None, typer.Option(show_default="127.0.0.1")] = None,
    port: Annotated[int | None, typer.Option(min=0, max=65_535, show_default="8000")] = None,
    db: DatabaseUrl = None,
    clock: Annotated[
        _Clock | None,
        typer.Option(help="Repair as of now, or of the latest event.", show_default="real"),
    ] = None,
) -> None:
    """Run the service. SKYMEND_TOKEN, if set, is an administrator's token."""
    from repair_service.server import run
    from repair_service.service import Service
    from repair_service.settings import load_settings

    run(Service(load_settings(host=host, port=port, db=db, clock=clock and clock.value)))
