"""When the nightly job runs.

The scheduler only polls, at a fixed interval. What is due is worked out from the local time and the
stored runs, so one rule covers the set time, retries, restarts and clock changes.
"""

import datetime as dt
from contextlib import suppress

from sqlalchemy import Connection

from engine import InputError
from repair_service.clock import DAY
from repair_service.errors import Unavailable
from repair_service.nightly import offers
from repair_service.nightly.draft import local_now
from repair_service.nightly.planning import Planning
from repair_service.nightly.run import SENDER, files_for, run_nightly
from repair_service.operations import logs
from repair_service.store import bookings, defaults, nightly
from repair_service.ticks import every

_LONGEST_ROUND_S = 3600


async def keep_schedule(planning: Planning) -> None:
    """Run the nightly job whenever it is due, until cancelled."""
    if planning.settings.nightly_at is None:
        return

    async def one_round() -> None:
        try:
            await run_what_is_due(planning)
        except Unavailable as error:
            logs.warning("nightly round failed", error=str(error))
        except Exception:
            logs.exception("nightly round failed")

    await every(planning.settings.nightly_poll_s, one_round)


async def run_what_is_due(planning: Planning) -> None:
    async with planning.database.exclusive("nightly-round", _LONGEST_ROUND_S) as won:
        if not won:
            return
        now = await planning.database.reading(local_now, planning)
        today, set_time = now.date(), planning.settings.nightly_at
        for date in (today, today + DAY):
            in_time = date == today or (set_time is not None and now.time() >= set_time)
            if in_time and await _has_work(planning, date, today):
                await run_nightly(planning, date, SENDER)
            elif await planning.database.reading(nightly.run_of, date):
                await offers.refresh(planning, date - DAY)
        for date in await planning.database.reading(bookings.dates_never_planned, today):
            await offers.refresh(planning, date)


async def _has_work(planning: Planning, date: dt.date, today: dt.date) -> bool:
    def owed(connection: Connection) -> bool:
        if run := nightly.run_of(connection, date):
            return run.status == "failed"
        if bookings.of_date(connection, date):
            return True
        # A service that has never run has no missed day to catch up on.
        if date == today:
            return bool(nightly.latest_runs(connection, 1, until=today))
        return bool(defaults.document(connection) or planning.settings.inbox)

    if await planning.database.reading(owed):
        return True
    with suppress(InputError):
        return bool(await files_for(planning, date))
    # The run records what is wrong with the inbox.
    return date > today
