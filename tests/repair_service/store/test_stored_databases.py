"""Every database that a release has written must open in every later release."""

import datetime as dt
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import engine
from repair_service.access import tokens
from repair_service.clock import Clock
from repair_service.errors import Conflict
from repair_service.operations.upkeep import restore
from repair_service.store import (
    bookings,
    days,
    defaults,
    links,
    nightly,
    outbox,
    plans,
    sheet_mapping,
    tables,
    weather,
    weather_changes,
)
from repair_service.store.event_log import EventLog
from repair_service.store.opening import open_database
from tests.servers import ROOT, wind
from tests.stores import event_log

DATE = dt.date(2027, 1, 12)
NEXT_DATE = DATE + dt.timedelta(days=1)
MIGRATIONS = sorted((ROOT / "repair_service/store/migrations/versions").glob("[0-9]*.py"))


def stored_file(schema, folder):
    dump = Path(__file__).with_name("databases") / f"{schema}.sql"
    with closing(sqlite3.connect(folder / "stored.db")) as file:
        file.executescript(dump.read_text(encoding="utf-8"))
    return folder / "stored.db"


def rows(path):
    with closing(sqlite3.connect(path)) as file:
        dump = set(file.iterdump())
    return {line for line in dump if line.startswith("INSERT") and "alembic_version" not in line}


@pytest.mark.parametrize("schema", [path.name[:4] for path in MIGRATIONS])
def test_each_schema_has_a_database_that_opens_in_place_with_every_row_as_it_was(schema, tmp_path):
    path = stored_file(schema, tmp_path)
    before = rows(path)

    with open_database(f"sqlite:///{path}") as database, database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []

    assert rows(path) == before != set()


def test_the_first_releases_database_is_read_whole_and_its_day_carries_on(database, tmp_path):
    restore(database, stored_file("0001", tmp_path), replace=False)

    with database.read() as connection:
        stored = event_log(database).snapshot(connection, DATE)
        versions = [each.plan.version for each in plans.between(connection, DATE, 1, 99)]
        assert (
            tokens.holder(connection, tokens.digest("a-token-for-this-test")).name == "night desk"
        )
        assert list(bookings.of_date(connection, NEXT_DATE)) == ["B1", "B2"]
        assert [run.status for run in nightly.latest_runs(connection, 9)] == ["done", "done"]
        assert len(nightly.undecided(connection)) == 1
        assert "YQT-1" in defaults.document(connection)
    assert len({logged.event.type for logged in stored.state.log.values()}) == 27
    assert versions == list(range(1, 29))

    last = stored.standing.plan
    again = engine.repair(stored.state, last, None, engine.Budget(10, clock=lambda: 0))
    assert again.routes == last.routes
    assert again.solve.objective == pytest.approx(last.solve.objective)
    assert event_log(database).append(DATE, wind("later"), "") == 28


def test_a_database_of_linked_days_is_read_whole_and_keeps_its_patients_apart(database, tmp_path):
    restore(database, stored_file("0002", tmp_path), replace=False)
    now = dt.datetime.fromisoformat(f"{NEXT_DATE}T08:15-05:00")
    log = EventLog(database, Clock("real", lambda: now, 1))

    with log.write() as transaction:
        links.link(transaction, DATE)
        assert transaction.appended == []
        today, tomorrow = map(transaction.snapshot, (DATE, NEXT_DATE))
        assert "Held till" in sheet_mapping.stored(transaction.connection).model_dump_json()
    assert (today.state.carried_over, set(today.state.taken_over)) == ({"R2": NEXT_DATE}, {"P"})
    assert tomorrow.state.out_of_service("Q")
    assert tomorrow.state.requests["BACK-0112"].return_of == "OUT-0112"

    for day in (today, tomorrow):
        last = day.standing.plan
        again = engine.repair(day.state, last, last.as_of, engine.Budget(10, clock=lambda: 0))
        assert again.routes == last.routes
    carry = next(id for id in today.state.log if id.startswith("carried-"))
    with pytest.raises(Conflict, match="both days"):
        log.append(DATE, {"id": "undo", "type": "event_retracted", "event": carry}, "")


def test_a_database_of_alarms_and_webhooks_is_read_whole(database, tmp_path):
    restore(database, stored_file("0004", tmp_path), replace=False)
    now = dt.datetime.fromisoformat(f"{DATE}T09:25-05:00")
    log = EventLog(database, Clock("real", lambda: now, 1))

    with database.read() as connection:
        today, tomorrow = (log.snapshot(connection, date) for date in (DATE, NEXT_DATE))
        assert [link.aircraft for link in connection.execute(tables.crew_links.select())] == ["P1"]
        assert (tomorrow.head.seq, days.has_own_events(connection, tomorrow.head)) == (1, False)
        pager = outbox.state(connection, "pager")
        oldest, _ = outbox.due(connection, "pager", pager.retry_at)
    assert (pager.delivered, pager.dropped, pager.error, oldest.sequence) == (1, 0, "HTTP 503", 2)
    kinds = {logged.event.type for logged in today.state.log.values()}
    assert kinds >= {"told", "leg_estimated", "airport_added", "alarm_acknowledged"}

    last = today.standing.plan
    again = engine.repair(today.state, last, now, engine.Budget(10, clock=lambda: 0))
    assert (again.routes, again.to_tell, again.alarms) == (last.routes, last.to_tell, last.alarms)
    assert (again.alarms[0].kind, again.alarms[0].acknowledged) == ("overdue", True)


def test_a_database_of_weather_is_read_whole_and_proposes_only_what_was_waiting(database, tmp_path):
    restore(database, stored_file("0005", tmp_path), replace=False)
    now = dt.datetime.fromisoformat(f"{DATE}T09:00-05:00")

    with database.read() as connection:
        today = EventLog(database, Clock("real", lambda: now, 1)).snapshot(connection, DATE)
        outlook, _, waiting = weather_changes.asked_of(connection, today, now)
        assert weather.feed(connection).succeeded_at == now
    assert (len(outlook.reports), len(outlook.winds)) == (4, 1)
    assert [(change.kind, change.airport) for change in waiting] == [("metar", "CYQT")]
    day, last = today.state.day, today.standing.plan
    assert (day.closures[0].aircraft, day.risks[0].source, len(day.winds)) == (("P1",), "taf", 12)
    again = engine.repair(today.state, last, now, engine.Budget(10, clock=lambda: 0))
    assert again.routes == last.routes
