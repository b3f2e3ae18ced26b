"""Backup, restore and purge, all of which may run beside a live service.

A backup is a SQLite database of the same schema, so it also carries data between the two kinds.
"""

import datetime as dt
import errno
import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from sqlalchemy import Connection, Table, delete, insert, select

from repair_service.access import tokens
from repair_service.errors import Conflict, Refusal
from repair_service.files import naming
from repair_service.store import days, plans, tables
from repair_service.store.database import Database
from repair_service.store.days import Head
from repair_service.store.sqlite import SQLite

_ROWS_AT_ONCE = 200


def backup(database: Database, path: Path) -> int:
    """Write one moment of the database to a new file, and return the number of days in it."""
    with naming(path):
        if path.exists():
            raise Conflict("already exists. A backup never overwrites a file")
        with _scratch_file(path.parent) as draft:
            with SQLite(draft) as copy:
                copy.migrate()
                with database.read() as source, copy.write() as target:
                    for table in tables.metadata.sorted_tables:
                        _copy(table, source, target)
                    count = len(days.heads(target))
            # Out of WAL mode it is one file, which can be read from a read-only place.
            with closing(sqlite3.connect(draft)) as finished:
                finished.execute("PRAGMA journal_mode = DELETE")
            draft.rename(path)
            _sync(path.parent)
    return count


def restore(database: Database, path: Path, replace: bool) -> int:
    """Make the database hold what the backup holds, and return the number of days."""
    with _opened_backup(path) as copy, copy.read() as source, database.write() as target:
        database.exclude_writers(target)
        live = {head.date: head for head in days.heads(target)}
        if live and not replace:
            raise Conflict(
                "the database already holds days, and restoring discards all that is not in the "
                "backup. Back it up, then add --replace"
            )
        # A token that was revoked since the backup must stay revoked.
        kept = [tables.tokens, tables.crew_links] if tokens.listed(target) else []
        # Receivers have had the backup's messages since, and still await the database's own.
        kept += [tables.webhooks, tables.outbox] if live else []
        restored = [table for table in tables.metadata.sorted_tables if table not in kept]
        for table in reversed(restored):
            target.execute(delete(table))
        for table in restored:
            _copy(table, source, target)
        heads = days.heads(target)
        for head in heads:
            _supersede(target, head, live.get(head.date))
    database.erase_deleted()
    return len(heads)


def purge(database: Database, before: dt.date) -> list[dt.date]:
    """Delete all that is kept of each earlier date, a date at a time so that events still flow."""
    dated = [table for table in reversed(tables.metadata.sorted_tables) if "date" in table.c]
    with database.read() as connection:
        queries = (select(table.c.date).where(table.c.date < before).distinct() for table in dated)
        dates = sorted({date for query in queries for date in connection.scalars(query)})
    for date in dates:
        with database.write() as connection:
            database.exclude_writers(connection)
            for table in dated:
                connection.execute(delete(table).where(table.c.date == date))
    database.erase_deleted()
    return dates


def _supersede(connection: Connection, restored: Head, live: Head | None) -> None:
    """Make running services reload the day, and number its plan above any that clients saw."""
    days.move_head(connection, restored.date, seeding=days.new_seeding())
    if live is None or live.version < restored.version:
        return
    if restored.planned:
        plan = plans.latest(connection, restored).plan
        plans.add(connection, plans.renumbered(plan, live.version + 1))
    else:
        days.move_head(
            connection, restored.date, version=live.version, first_version=live.version + 1
        )


def _copy(table: Table, source: Connection, target: Connection) -> None:
    rows = source.execute(select(table).execution_options(yield_per=_ROWS_AT_ONCE))
    for batch in rows.mappings().partitions():
        target.execute(insert(table), [dict(row) for row in batch])


@contextmanager
def _opened_backup(path: Path) -> Iterator[Database]:
    """A sound copy of the backup at the current schema. The file itself is only read."""
    with _scratch_file(None) as draft, SQLite(draft) as copy:
        with naming(path):
            try:
                with (
                    closing(sqlite3.connect(_read_only_uri(path), uri=True)) as file,
                    closing(sqlite3.connect(draft)) as scratch,
                ):
                    file.execute("SELECT version_num, seeding FROM alembic_version, days")
                    file.backup(scratch)
                    if scratch.execute("PRAGMA integrity_check").fetchone() != ("ok",):
                        raise Refusal("is damaged")
            except sqlite3.Error as error:
                raise Refusal(f"cannot be read as a Skymend backup: {error}") from None
            copy.migrate()
        yield copy


def _read_only_uri(path: Path) -> str:
    """SQLite refuses a host in a URI, so a Windows share goes in the path: file:////host/share."""
    uri = urlsplit(path.resolve().as_uri())
    share = f"//{uri.netloc}" if uri.netloc else ""
    return f"file://{share}{uri.path}?mode=ro"


@contextmanager
def _scratch_file(folder: Path | None) -> Iterator[Path]:
    try:
        with tempfile.TemporaryDirectory(prefix=".skymend-", dir=folder) as scratch:
            yield Path(scratch, "copy.db")
    except OSError as error:
        raise Refusal(f"cannot be written: {error.strerror}") from None


def _sync(folder: Path) -> None:
    """A new name is on disk only once its folder is."""
    if hasattr(os, "O_DIRECTORY"):
        descriptor = os.open(folder, os.O_DIRECTORY)
        try:
            os.fsync(descriptor)
        except OSError as error:
            # This is how a network share says that it cannot sync a folder.
            if error.errno != errno.EINVAL:
                raise
        finally:
            os.close(descriptor)
