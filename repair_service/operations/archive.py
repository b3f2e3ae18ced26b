"""Days and their logs as files that `replay` and `study` read."""

import datetime as dt
from pathlib import Path

import engine
from engine.model.events import PreviousDayChanged
from repair_service.clock import Clock
from repair_service.errors import Refusal
from repair_service.files import write_bytes
from repair_service.store import days, plans
from repair_service.store.database import Database
from repair_service.store.event_log import EventLog


def archive(
    database: Database, clock: Clock, folder: Path, first: dt.date, last: dt.date
) -> list[dt.date]:
    """Write DATE.json and DATE.events.jsonl for each day from `first` to `last`."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise Refusal(f"cannot be made: {error.strerror}", str(folder)) from None
    event_log = EventLog(database, clock)
    with database.read() as connection:
        dates = [head.date for head in days.heads(connection) if first <= head.date <= last]
    for date in dates:
        with database.read() as connection:
            snapshot = event_log.snapshot(connection, date)
            first_plan = plans.first_final(connection, snapshot.head)
        state = snapshot.state
        events = engine.portable(state)
        # With no `at`, a replay too takes these before its first plan.
        for place, event in enumerate(events[: first_plan.plan.seq if first_plan else 0]):
            if isinstance(event, PreviousDayChanged):
                events[place] = event.model_copy(update={"at": None})
        # A replay runs on the events clock, where crews would otherwise get no notice.
        notice_min = engine.open_day(state.seeded, state.real_clock).notice_min
        rules = state.seeded.rules.model_copy(update={"notice_min": notice_min})
        day = state.seeded.model_copy(update={"rules": rules}).model_dump_json(indent=1)
        log = "".join(f"{event.model_dump_json()}\n" for event in events)
        write_bytes(folder / f"{date}.json", day.encode())
        write_bytes(folder / f"{date}.events.jsonl", log.encode())
    return dates
