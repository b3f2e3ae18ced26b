"""One run of the nightly job: a date planned from the standing fleet, bookings and inbox."""

import asyncio
import datetime as dt
from collections.abc import Sequence

from sqlalchemy import Connection

from engine import InputError, Problem
from engine.model.calendar import FIRST_YEAR, LAST_YEAR
from repair_service import logs
from repair_service.clock import utc_now
from repair_service.errors import FAULT, NoSuchDay
from repair_service.nightly import carry_over, inbox
from repair_service.nightly.amendment import Amendment, amend
from repair_service.nightly.draft import draft, local_now
from repair_service.service import Service
from repair_service.store import bookings, nightly
from repair_service.store.nightly import Run

SENDER = "nightly"
DAY = dt.timedelta(days=1)


async def run_nightly(service: Service, date: dt.date, sender: str, by_hand: bool = False) -> Run:
    """Plan the date and record the outcome. A second run changes only what is new."""
    if not FIRST_YEAR <= date.year <= LAST_YEAR:
        raise InputError.at("date", f"the year should be from {FIRST_YEAR} to {LAST_YEAR}")
    names: list[str] | None = None
    errors: Sequence[Problem] = ()
    warnings: Sequence[Problem] = ()
    try:
        names = await files_for(service, date, by_hand)
        warnings = await _plan(service, date, names, sender)
    except InputError as refusal:
        errors = refusal.problems
    except Exception:
        logs.exception("nightly run failed", date=date)
        errors = [Problem(field="", message=FAULT)]

    def record(connection: Connection) -> Run:
        service.database.lock(connection, "nightly")
        before = nightly.run_of(connection, date)
        # A failed run awaits its files, even while the inbox cannot be listed.
        awaited = before.files if before and before.status == "failed" else ()
        files = awaited if names is None else tuple(names)
        gone = [
            Problem(field=n, message="left the inbox unread") for n in awaited if n not in files
        ]
        run = Run(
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

    run = await service.database.writing(record)
    log = logs.warning if errors else logs.info
    log("nightly run", date=date, status=run.status, attempts=run.attempts, files=len(run.files))
    await carry_over.refresh(service, date - DAY)
    return run


async def files_for(service: Service, date: dt.date, by_hand: bool = False) -> list[str]:
    """The inbox files that belong to the date."""
    if service.settings.inbox is None:
        return []
    now = await service.database.reading(local_now, service)
    today = now.date()
    todays_run = await service.database.reading(nightly.run_of, today)
    awaited = todays_run.files if todays_run and todays_run.status == "failed" else ()

    def due(arrival: inbox.Arrival) -> dt.date:
        """A file with no date is for the day after it came. Mending it does not move it on."""
        if arrival.date:
            return arrival.date
        if arrival.name in awaited:
            return today
        return date if by_hand else max(arrival.arrived.date() + DAY, today)

    waiting = await asyncio.to_thread(inbox.arrivals, service.settings.inbox, now)
    for arrival in waiting:
        if due(arrival) < today < date:
            message = f"is for {arrival.date}, which is past. Change its date or remove it"
            raise InputError.at(arrival.name, message)
    return [arrival.name for arrival in waiting if due(arrival) == date]


async def _plan(service: Service, date: dt.date, names: list[str], sender: str) -> list[Problem]:
    folder, delivery = service.settings.inbox, inbox.Delivery()
    if folder:
        base = await service.database.reading(draft, service, date)
        held = await service.database.reading(bookings.of_date, date)
        delivery = await asyncio.to_thread(inbox.read_files, folder, names, base, held, sender)
    booked = list(delivery.booked.values())
    left_aside = await amend(
        service, Amendment(date, sender, booked, (), delivery.parts, plan=True)
    )
    if folder:
        await asyncio.to_thread(inbox.file_away, folder, date, delivery.contents)
    return [*delivery.warnings, *left_aside, *await _late_landings(service, date)]


async def _late_landings(service: Service, date: dt.date) -> list[Problem]:
    """A duty that runs past midnight stays with its own day, so this one does not know of it."""
    try:
        before = (await service.snapshot(date - DAY)).standing
    except NoSuchDay:
        return []
    fleet = (await service.snapshot(date)).state.fleet
    return [
        Problem(
            field=route.aircraft,
            message=f"lands at {route.legs[-1].landing:%H:%M} in the plan of {date - DAY}, after "
            f"its start at {aircraft.start:%H:%M} on {date}",
        )
        for route in (before.plan.routes if before else ())
        if route.legs
        and (aircraft := fleet.get(route.aircraft))
        and route.legs[-1].landing > aircraft.start
    ]
