"""One run of the nightly job: a date planned from the standing fleet, bookings and inbox."""

import asyncio
import datetime as dt
from collections.abc import Sequence

from sqlalchemy import Connection

from engine import InputError, Problem
from engine.model.calendar import FIRST_YEAR, LAST_YEAR
from repair_service.clock import DAY, utc_now
from repair_service.errors import FAULT
from repair_service.nightly import inbox, offers
from repair_service.nightly.amendment import Amendment, amend
from repair_service.nightly.draft import draft, local_now
from repair_service.nightly.planning import Planning
from repair_service.operations import logs
from repair_service.store import bookings, nightly, sheet_mapping
from repair_service.store.nightly import NightlyRun

SENDER = "nightly"


async def run_nightly(
    planning: Planning, date: dt.date, sender: str, by_hand: bool = False
) -> NightlyRun:
    """Plan the date and record the outcome. A second run changes only what is new."""
    if not FIRST_YEAR <= date.year <= LAST_YEAR:
        raise InputError.at("date", f"the year should be from {FIRST_YEAR} to {LAST_YEAR}")
    names: list[str] | None = None
    errors: Sequence[Problem] = ()
    warnings: Sequence[Problem] = ()
    try:
        due = await files_for(planning, date, by_hand)
        names = [file.name for file in due]
        warnings = await _plan(planning, date, due, sender)
    except InputError as refusal:
        errors = refusal.problems
    except Exception:
        logs.exception("nightly run failed", date=date)
        errors = [Problem(field="", message=FAULT)]

    def record(connection: Connection) -> NightlyRun:
        planning.database.lock(connection, "nightly")
        before = nightly.run_of(connection, date)
        # A failed run's files stay recorded, even while the inbox cannot be listed.
        awaited = before.files if before and before.status == "failed" else ()
        files = awaited if names is None else tuple(names)
        gone = [
            Problem(field=n, message="left the inbox unread") for n in awaited if n not in files
        ]
        run = NightlyRun(
            date=date,
            status="failed" if errors else "done",
            attempts=before.attempts + 1 if before else 1,
            updated_at=utc_now(),
            errors=tuple(errors),
            warnings=tuple(dict.fromkeys([*(before.warnings if before else ()), *gone, *warnings])),
            files=files,
        )
        nightly.record(connection, run)
        return run

    run = await planning.database.writing(record)
    log = logs.warning if errors else logs.info
    log("nightly run", date=date, status=run.status, attempts=run.attempts, files=len(run.files))
    await offers.refresh(planning, date - DAY)
    return run


async def files_for(
    planning: Planning, date: dt.date, by_hand: bool = False
) -> list[inbox.InboxFile]:
    """The inbox files that belong to the date."""
    if planning.settings.inbox is None:
        return []
    now = await planning.database.reading(local_now, planning)
    today = now.date()
    todays_run = await planning.database.reading(nightly.run_of, today)
    awaited = todays_run.files if todays_run and todays_run.status == "failed" else ()

    def due(file: inbox.InboxFile) -> dt.date:
        """An undated file is for the day after it came, unless today's failed run awaits it."""
        if file.date:
            return file.date
        if file.name in awaited:
            return today
        return date if by_hand else max(file.arrived.date() + DAY, today)

    mapping = await planning.database.reading(sheet_mapping.stored)
    waiting = await asyncio.to_thread(inbox.waiting_files, planning.settings.inbox, now, mapping)
    for file in waiting:
        if due(file) < today < date:
            message = f"is for {file.date}, which is past. Change its date or remove it"
            raise InputError.at(file.name, message)
    return [file for file in waiting if due(file) == date]


async def _plan(
    planning: Planning, date: dt.date, files: list[inbox.InboxFile], sender: str
) -> list[Problem]:
    folder, found = planning.settings.inbox, inbox.InboxContents()
    if folder:
        base = await planning.database.reading(draft, planning, date)
        held = await planning.database.reading(bookings.of_date, date)
        mapping = await planning.database.reading(sheet_mapping.stored)
        found = await asyncio.to_thread(inbox.read_files, files, base, held, sender, mapping)
    booked = list(found.booked.values())
    trips = ((booking.request.origin, booking.request.destination) for booking in booked)
    await planning.live.fetch_forecasts(code for trip in trips for code in trip)
    left_aside = await amend(planning, Amendment(date, sender, booked, (), found.parts, plan=True))
    if folder:
        await asyncio.to_thread(inbox.file_away, folder, date, found.bytes_read)
    return [*found.warnings, *left_aside]
