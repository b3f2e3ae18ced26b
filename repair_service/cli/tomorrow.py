"""`template` and `nightly`: preparing the next day."""

import asyncio
import datetime as dt
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine import InputError
from repair_service.cli.options import JsonFlag, parse_date
from repair_service.cli.report import show_plan
from repair_service.cli.serve import DatabaseUrl
from repair_service.cli.terminal import err, out, working
from repair_service.clock import DAY
from repair_service.files import write_bytes
from repair_service.sheets import template as templates

if TYPE_CHECKING:
    from repair_service.service import Service

DateOption = Annotated[
    dt.date | None, typer.Option(metavar="YYYY-MM-DD", parser=parse_date, show_default="tomorrow")
]


def template(
    file: Annotated[Path, typer.Argument(metavar="FILE")] = Path("template.xlsx"),
    date: DateOption = None,
) -> None:
    """Write a workbook to fill in, with drop-down lists and example rows."""
    if file.suffix.lower() != ".xlsx":
        raise InputError.at(str(file), "give a name that ends in .xlsx")
    if file.exists():
        raise InputError.at(str(file), "exists already. Give another name")
    write_bytes(file, templates.template(date or dt.date.today() + DAY, {}))
    print(file)


def nightly(
    date: DateOption = None,
    inbox: Annotated[
        Path | None, typer.Option(metavar="FOLDER", show_default="SKYMEND_INBOX")
    ] = None,
    db: DatabaseUrl = None,
    as_json: JsonFlag = False,
) -> None:
    """Plan tomorrow from the standing fleet, the bookings and the inbox, as serve does nightly."""
    from repair_service.service import Service
    from repair_service.settings import load_settings

    settings = load_settings(db=db, inbox=inbox, warm_advice=False)
    asyncio.run(_run(Service(settings), date, as_json))


async def _run(service: "Service", date: dt.date | None, as_json: bool) -> None:
    from repair_service.nightly.draft import local_now
    from repair_service.nightly.offers import offers
    from repair_service.nightly.run import SENDER, run_nightly

    async with service.running():
        date = date or (await service.database.reading(local_now, service.planning)).date() + DAY
        with working(f"Planning {date} (the first run compiles the optimiser)"):
            run = await run_nightly(service.planning, date, SENDER, by_hand=True)
            for warning in run.warnings:
                err.print(f"Warning: {warning}")
            if run.errors:
                raise InputError(run.errors)
            await service.repaired((await service.snapshot(date)).head)
        show_plan((await service.snapshot(date)).require_plan().plan, as_json)
        for offer in await offers(service.planning):
            waiting = f"{offer.id} of {offer.date} is on offer for {offer.to}. {offer.reason}"
            (err if as_json else out).print(waiting)
