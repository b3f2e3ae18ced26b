"""Every database that a release has written must open in every later release."""

import datetime as dt
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import engine
from repair_service.access import tokens
from repair_service.operations.upkeep import restore
from repair_service.store import bookings, defaults, nightly, plans
from tests.servers import wind
from tests.stores import event_log

DATE = dt.date(2027, 1, 12)
DUMPS = sorted(Path(__file__).with_name("databases").glob("*.sql"))


@pytest.mark.parametrize("dump", DUMPS, ids=lambda path: path.stem)
def test_a_stored_database_is_read_whole_and_its_day_carries_on(dump, database, tmp_path):
    with closing(sqlite3.connect(tmp_path / "stored.db")) as file:
        file.executescript(dump.read_text(encoding="utf-8"))

    restore(database, tmp_path / "stored.db", replace=False)

    with database.read() as connection:
        stored = event_log(database).snapshot(connection, DATE)
        versions = [each.plan.version for each in plans.between(connection, DATE, 1, 99)]
        assert (
            tokens.holder(connection, tokens.digest("a-token-for-this-test")).name == "night desk"
        )
        assert list(bookings.of_date(connection, DATE + dt.timedelta(days=1))) == ["B1", "B2"]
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
