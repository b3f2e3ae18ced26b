"""SQLite: one file, for one machine."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import URL, Connection, create_engine, event

from repair_service.errors import Unavailable
from repair_service.store.database import Database

_OWNER_ONLY = 0o600
_BUSY_TIMEOUT_S = 10
_CHECKPOINT_PAUSE_S = 0.05


class SQLite(Database):
    def __init__(self, path: Path) -> None:
        _make_private(path)
        engine = create_engine(
            URL.create("sqlite", database=str(path)),
            # The driver's own transactions start late and never as writers, so ours are explicit.
            connect_args={"isolation_level": None, "timeout": _BUSY_TIMEOUT_S},
            max_overflow=-1,
            hide_parameters=True,
        )
        event.listen(engine, "connect", _configure)
        super().__init__(engine)
        self._path = path
        self._writer = threading.Lock()

    def lock(self, connection: Connection, name: str) -> None:
        """A writer already has the whole file."""

    def exclude_writers(self, connection: Connection) -> None:
        """A writer already has the whole file."""

    def require_unicode(self) -> None:
        """SQLite has no other kind of text."""

    def erase_deleted(self) -> None:
        """`secure_delete` blanks the current pages, but the write-ahead log keeps older ones."""
        deadline = time.monotonic() + _BUSY_TIMEOUT_S
        try:
            # A checkpoint that waited for a reader would hold up every event, so it tries again.
            with closing(sqlite3.connect(self._path, timeout=0)) as connection:
                while connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]:
                    if time.monotonic() > deadline:
                        raise sqlite3.OperationalError("another program is using the database")
                    time.sleep(_CHECKPOINT_PAUSE_S)
        except sqlite3.Error as error:
            raise Unavailable(
                f"the change is saved, but {self._path}-wal still holds what was deleted: "
                f"{error}. The next `skymend purge` erases it"
            ) from None

    def _begin_reading(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN")

    @contextmanager
    def _writing(self, connection: Connection) -> Iterator[None]:
        # SQLite makes a second writer sleep and poll; a lock hands over at once.
        if not self._writer.acquire(timeout=_BUSY_TIMEOUT_S):
            raise Unavailable("the database failed: database is locked")
        try:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield
        finally:
            self._writer.release()

    def _announce(self, connection: Connection) -> None:
        """Another process on the file finds the change at its next poll."""


def _configure(connection: sqlite3.Connection, _: object) -> None:
    connection.execute("PRAGMA journal_mode = WAL")
    # With NORMAL, a power cut can take back a commit.
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA secure_delete = ON")


def _make_private(path: Path) -> None:
    """SQLite gives its side files the mode of the main one."""
    try:
        with suppress(FileExistsError):
            path.touch(_OWNER_ONLY, exist_ok=False)
        if path.is_file() and path.stat().st_mode & 0o077:
            path.chmod(_OWNER_ONLY)
    except OSError as error:
        raise Unavailable(f"cannot be opened: {error.strerror}") from None
