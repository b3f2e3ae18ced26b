"""`skymend serve`, and the database option of the commands that look after it."""

from typing import TYPE_CHECKING, Annotated, Literal

import typer

if TYPE_CHECKING:
    from repair_service.service import Service
    from repair_service.store.database import Database

DatabaseUrl = Annotated[
    str | None,
    typer.Option(
        "--db", metavar="URL", help="A SQLAlchemy URL.", show_default="sqlite:///skymend.db"
    ),
]
ClockOption = Annotated[
    Literal["real", "events"] | None,
    typer.Option(
        help="The service repairs as of now, or of the latest event.", show_default="real"
    ),
]


def database_at(url: str | None, create: bool = False) -> "Database":
    from repair_service.settings import load_settings
    from repair_service.store.opening import open_database

    return open_database(load_settings(db=url).db, create=create)


async def nightly_job(service: "Service", _url: str) -> None:
    from repair_service.nightly.schedule import keep_schedule

    await keep_schedule(service.planning)


def serve(
    host: Annotated[str | None, typer.Option(show_default="127.0.0.1")] = None,
    port: Annotated[int | None, typer.Option(min=0, max=65_535, show_default="8000")] = None,
    db: DatabaseUrl = None,
    clock: ClockOption = None,
) -> None:
    """Run the service. SKYMEND_TOKEN, if set, is an administrator's token."""
    from repair_service.api.server import run
    from repair_service.service import Service
    from repair_service.settings import load_settings

    run(Service(load_settings(host=host, port=port, db=db, clock=clock)), [nightly_job])
