import datetime as dt

import pytest
from sqlalchemy import select

from engine import InputError
from repair_service.access import tokens
from repair_service.operations.upkeep import backup, purge, restore
from repair_service.store import days, tables
from repair_service.store.opening import open_database
from tests.servers import wind
from tests.stores import DATE, event_log, head, publish, seed

TOMORROW = DATE + dt.timedelta(days=1)


def contents(database):
    with database.read() as connection:
        return [
            connection.execute(select(*(c for c in table.c if c.name != "seeding"))).all()
            for table in tables.metadata.sorted_tables
        ]


def test_a_backup_restores_whole_into_an_empty_database(database, tmp_path):
    seed(database)
    event_log(database).append(DATE, wind("w"), "desk")
    with database.write() as connection:
        tokens.create(connection, "desk", "dispatcher")
    file = tmp_path / "backup.db"

    assert backup(database, file) == 1

    assert file.stat().st_mode & 0o777 == 0o600
    with open_database(f"sqlite:///{tmp_path / 'new.db'}") as new:
        restore(new, file, replace=False)
        assert contents(new) == contents(database)


def test_restoring_over_live_days_needs_consent_and_takes_no_version_or_revocation_back(
    database, tmp_path
):
    seed(database)
    with database.write() as connection:
        tokens.create(connection, "lost laptop", "planner")
    backup(database, file := tmp_path / "backup.db")
    running = event_log(database)
    running.append(DATE, wind("later"), "")
    publish(database, head(database))
    with database.write() as connection:
        tokens.revoke(connection, "lost laptop")

    with pytest.raises(InputError, match="--replace"):
        restore(database, file, replace=False)
    restore(database, file, replace=True)

    assert (head(database).seq, head(database).version) == (0, 3)
    assert running.append(DATE, wind("later", 20), "") == 1
    with database.read() as connection:
        assert tokens.digests_in_force(connection) == set()


def test_a_file_that_is_no_sound_backup_changes_nothing(database, tmp_path):
    seed(database)
    backup(database, good := tmp_path / "backup.db")
    before, whole = contents(database), good.read_bytes()
    damaged = whole[:8192] + bytes(len(whole) - 8192)
    for name, data in {
        "empty": b"",
        "text": b"{}" * 99,
        "cut": whole[:9000],
        "hole": damaged,
    }.items():
        (tmp_path / name).write_bytes(data)

    for name in ("empty", "text", "cut", "hole", "missing"):
        with pytest.raises(InputError, match=name):
            restore(database, tmp_path / name, replace=True)
    with pytest.raises(InputError, match="never overwrites"):
        backup(database, good)

    assert contents(database) == before


def test_a_purge_takes_the_days_before_the_date_and_leaves_the_rest(database):
    for date in (DATE, TOMORROW):
        seed(database, date)
        event_log(database).append(date, wind("w"), "")

    assert purge(database, TOMORROW) == [DATE]

    assert repr(DATE) not in repr(contents(database))
    with database.read() as connection:
        assert [(h.date, h.seq) for h in days.heads(connection)] == [(TOMORROW, 1)]
