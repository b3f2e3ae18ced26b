import datetime as dt
import errno
import os
from pathlib import Path

import pytest
from sqlalchemy import select

from engine import InputError
from repair_service.access import tokens
from repair_service.operations.upkeep import backup, purge, restore
from repair_service.store import days, sqlite, tables
from repair_service.store.opening import open_database
from tests import worlds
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


NOTE = "Łucja, ᐃᖃᓗᐃᑦ, bed 4"


def add_patient(database):
    request = worlds.request("N1", "CYQT", "CYOW", note=NOTE)
    event_log(database).append(DATE, worlds.event("request_added", "07:00", request=request), "")


def files_with_the_note(folder):
    return [file.name for file in folder.iterdir() if NOTE.encode() in file.read_bytes()]


@pytest.mark.parametrize("command", ["purge", "restore"])
def test_a_deleted_note_is_in_no_file_while_the_service_still_runs(tmp_path, command):
    url = f"sqlite:///{tmp_path / 'skymend.db'}"
    with open_database(url) as running, open_database(url) as beside:
        seed(running)
        backup(beside, tmp_path / "backup.db")
        add_patient(running)
        assert files_with_the_note(tmp_path) == ["skymend.db-wal"]
        if command == "purge":
            purge(beside, TOMORROW)
        else:
            restore(beside, tmp_path / "backup.db", replace=True)
        assert files_with_the_note(tmp_path) == []


def test_a_purge_says_when_a_reader_keeps_it_from_erasing(tmp_path, monkeypatch):
    with open_database(f"sqlite:///{tmp_path / 'skymend.db'}") as database:
        seed(database)
        add_patient(database)
        monkeypatch.setattr(sqlite, "_BUSY_TIMEOUT_S", 0)
        with database.read() as reader:
            days.heads(reader)
            with pytest.raises(InputError, match="-wal still holds what was deleted"):
                purge(database, TOMORROW)
        assert purge(database, TOMORROW) == []
        assert files_with_the_note(tmp_path) == []


def test_a_backup_goes_to_a_network_share_and_comes_back(tmp_path, monkeypatch):
    def no_sync(descriptor):
        raise OSError(errno.EINVAL, "Invalid argument")

    # Windows makes a share's server the URI's host. Here the first folder plays the server.
    as_uri = Path.as_uri
    monkeypatch.setattr(Path, "as_uri", lambda path: as_uri(path).replace("///", "//"))
    monkeypatch.setattr(os, "fsync", no_sync)
    with open_database("sqlite://") as old, open_database("sqlite://") as new:
        seed(old)
        backup(old, file := tmp_path / "night #1 at 100%?.db")
        assert restore(new, file, replace=False) == 1


@pytest.mark.parametrize("encoding", ["UTF8", "SQL_ASCII"])
def test_postgresql_keeps_any_text_whatever_the_clients_encoding(postgres, monkeypatch, encoding):
    url = postgres.new_database(encoding)
    monkeypatch.setenv("PGCLIENTENCODING", "LATIN1")
    with open_database(url) as database:
        seed(database)
        add_patient(database)
        with database.read() as connection:
            assert event_log(database).snapshot(connection, DATE).state.requests["N1"].note == NOTE


def test_a_latin_1_database_is_refused_for_service_but_can_be_moved(postgres, tmp_path):
    url = postgres.new_database("LATIN1")
    with open_database(url, create=False) as old, open_database(postgres.new_database()) as new:
        seed(old)
        event_log(old).append(DATE, wind("rafale à l'est"), "")
        with pytest.raises(InputError, match=r"LATIN1.*createdb"):
            open_database(url)
        backup(old, tmp_path / "backup.db")
        restore(new, tmp_path / "backup.db", replace=False)
        assert contents(new) == contents(old)
