import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import select, text

from engine import InputError
from repair_service.access import tokens
from repair_service.clock import utc_now
from repair_service.errors import Conflict, InDoubt, Unavailable
from repair_service.store import events, plans, tables
from repair_service.store.opening import open_database
from tests.servers import PATIENCE_S, eventually, wind
from tests.stores import DATE, event_log, head, publish, seed


def test_the_migrations_make_the_schema_that_the_code_uses(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_a_database_from_a_later_release_is_refused(database, url):
    with database.write() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))

    with pytest.raises(InputError, match="made by a later Skymend"):
        open_database(url)


def test_writers_on_two_handles_make_one_log_with_no_gap_and_no_double(database, url):
    seed(database)
    with open_database(url) as other, ThreadPoolExecutor(4) as threads:
        event_logs = [event_log(database), event_log(other)] * 2
        answers = list(
            threads.map(
                lambda it: [it.append(DATE, wind(f"w{n}"), "") for n in range(10)], event_logs
            )
        )

    assert answers == [list(range(1, 11))] * 4
    with database.read() as connection:
        assert [event.id for event in events.after(connection, DATE, 8)] == ["w8", "w9"]


def test_of_two_repairs_from_one_plan_only_the_first_is_published(database):
    basis = seed(database)
    publish(database, basis)

    with pytest.raises(Conflict):
        publish(database, basis)

    assert head(database).version == basis.version + 1


def test_a_repair_of_a_day_that_was_seeded_again_is_not_published(database):
    replaced = seed(database)
    current = seed(database)

    with pytest.raises(Conflict):
        publish(database, current._replace(seeding=replaced.seeding))


def test_a_day_stays_behind_until_its_plan_is_final(database):
    seed(database)
    event_log(database).append(DATE, wind("w"), "")

    publish(database, head(database), final=False)
    assert head(database).behind
    publish(database, head(database))
    assert not head(database).behind


def test_a_failed_write_changes_nothing_and_is_reported_as_unavailable(database):
    seed(database)

    with pytest.raises(Unavailable), database.write() as connection:
        events.append(connection, DATE, events.StoredEvent(1, "first", "{}", "", utc_now()))
        events.append(connection, DATE, events.StoredEvent(1, "second", "{}", "", utc_now()))

    assert head(database).seq == 0


def test_a_reader_sees_one_moment(database):
    basis = seed(database)
    with database.read() as connection:
        before = plans.summaries(connection, DATE)
        publish(database, basis)
        assert plans.summaries(connection, DATE) == before


def test_a_token_is_kept_hashed_and_works_until_it_is_revoked(database):
    with database.write() as connection:
        token = tokens.create(connection, "night desk", "dispatcher")
        assert token not in str(connection.execute(select(tables.tokens)).all())
        assert tokens.holder(connection, tokens.digest(token)).role == "dispatcher"
        with pytest.raises(Conflict):
            tokens.create(connection, "night desk", "viewer")

        tokens.revoke(connection, "night desk")
        tokens.create(connection, "night desk", "viewer")

        assert tokens.holder(connection, tokens.digest(token)) is None


def test_sqlite_is_private_and_commits_to_disk(tmp_path):
    path = tmp_path / "skymend.db"
    path.touch(0o644)
    with open_database(f"sqlite:///{path}") as database, database.read() as connection:
        assert connection.scalar(text("PRAGMA synchronous")) == 2
        assert [file.stat().st_mode & 0o777 for file in tmp_path.iterdir()] == [0o600] * 3


def test_one_replica_at_a_time_holds_a_job_and_each_hears_of_writes(postgres):
    url = postgres.new_database()

    async def contest(first, second):
        async with (
            first.exclusive("job", 60) as won,
            second.exclusive("job", 60) as also,
            second.exclusive("another job", 60) as another,
        ):
            pass
        async with second.exclusive("job", 60) as afterwards:
            return won, also, another, afterwards

    with open_database(url) as first, open_database(url) as second:
        assert asyncio.run(contest(first, second)) == (True, False, True, True)
        heard = threading.Event()
        with second.listening(heard.set):
            assert eventually(lambda: seed(first) and heard.is_set())


def test_a_commit_that_the_database_dies_in_is_neither_accepted_nor_plainly_refused(postgres):
    die_at_commit = """
        CREATE FUNCTION die() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); RETURN NULL; END';
        CREATE CONSTRAINT TRIGGER die AFTER INSERT ON events INITIALLY DEFERRED
        FOR EACH ROW EXECUTE FUNCTION die()
    """
    with open_database(postgres.new_database()) as database:
        seed(database)
        with database.write() as connection:
            connection.exec_driver_sql(die_at_commit)

        with pytest.raises(InDoubt):
            event_log(database).append(DATE, wind("w"), "")


def test_a_replica_that_hangs_loses_its_job(postgres):
    url = postgres.new_database()

    async def outwait(hung, other):
        async with hung.exclusive("job", 0.05) as won, asyncio.timeout(PATIENCE_S):
            while True:
                async with other.exclusive("job", 60) as taken:
                    if taken:
                        return won

    with open_database(url) as hung, open_database(url) as other:
        assert asyncio.run(outwait(hung, other))


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("skymend.db", "is not a database URL"),
        ("mysql://me:secret@127.0.0.1/skymend", "mysql is not supported"),
        ("sqlite:///{folder}/missing/skymend.db", "No such file or directory"),
        ("sqlite:///{folder}/notes.txt", "file is not a database"),
        ("postgresql://me:secret@/skymend?host={folder}", "the database failed"),
    ],
)
def test_a_bad_address_is_refused_with_its_cause_and_no_password(tmp_path, address, cause):
    (tmp_path / "notes.txt").write_text("These are notes, and no database. " * 10)

    with pytest.raises(InputError, match=cause) as refusal:
        open_database(address.format(folder=tmp_path))

    assert "secret" not in str(refusal.value)
