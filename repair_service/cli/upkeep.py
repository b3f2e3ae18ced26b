"""`skymend backup`, `restore`, `purge` and `archive`, which may all run beside the service."""

import datetime as dt
from pathlib import Path
from typing import Annotated, Any

import typer

from engine import InputError
from repair_service.cli.serve import ClockOption, DatabaseUrl, database_at

BackupFile = Annotated[Path, typer.Argument(metavar="FILE")]


def _date_option(meaning: str) -> Any:
    return typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help=meaning)


def backup(file: BackupFile, db: DatabaseUrl = None) -> None:
    """Copy the whole database to a new file."""
    from repair_service.operations import upkeep

    with database_at(db) as database:
        print(f"Backed up {_days(upkeep.backup(database, file))} to {file}.")


def restore(
    file: BackupFile,
    db: DatabaseUrl = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Discard the days that the database holds now.")
    ] = False,
) -> None:
    """Put a backup into the database."""
    from repair_service.operations import upkeep

    with database_at(db, create=True) as database:
        print(f"Restored {_days(upkeep.restore(database, file, replace))} from {file}.")


def purge(
    before: Annotated[dt.datetime | None, _date_option("The first date to keep.")] = None,
    keep_days: Annotated[
        int | None, typer.Option(min=1, max=36_500, help="Keep this many days before today.")
    ] = None,
    db: DatabaseUrl = None,
) -> None:
    """Delete old days for good, with their events and plans."""
    from repair_service.operations import upkeep

    if before and not keep_days:
        first_kept = before.date()
    elif keep_days and not before:
        first_kept = dt.date.today() - dt.timedelta(days=keep_days)
    else:
        raise InputError.at("", "give either --before or --keep-days")
    with database_at(db) as database:
        print(f"Purged {_days(len(upkeep.purge(database, first_kept)))} before {first_kept}.")


def archive(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER")],
    first: Annotated[dt.datetime | None, _date_option("The first date wanted.")] = None,
    last: Annotated[dt.datetime | None, _date_option("The last date wanted.")] = None,
    db: DatabaseUrl = None,
    clock: ClockOption = None,
) -> None:
    """Write each day and its log as files that `replay` and `study` read."""
    from repair_service.clock import Clock
    from repair_service.operations.archive import archive
    from repair_service.settings import load_settings

    span = (first or dt.datetime.min).date(), (last or dt.datetime.max).date()
    with database_at(db) as database:
        dates = archive(database, Clock.of(load_settings(clock=clock).clock), folder, *span)
    print(f"Wrote {_days(len(dates))} to {folder}.")


def _days(count: int) -> str:
    return "1 day" if count == 1 else f"{count} days"
