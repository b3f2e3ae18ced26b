"""PostgreSQL: one database for several replicas."""

import asyncio
import threading
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import (
    AbstractContextManager,
    ExitStack,
    asynccontextmanager,
    contextmanager,
    nullcontext,
    suppress,
)

import psycopg
from sqlalchemy import URL, Connection, create_engine, event, func, select

from repair_service.errors import Refusal, Unavailable
from repair_service.store.database import Database

_CHANNEL = "skymend"
_LISTEN_SLICE_S = 0.25

# A vanished host must be noticed in seconds, not after TCP's default of hours.
_CONNECTION_DEFAULTS = {
    "application_name": "skymend",
    "connect_timeout": "5",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
    "tcp_user_timeout": "10000",
}
_SESSION = """
    SET lock_timeout = '10s';
    SET idle_in_transaction_session_timeout = '20s';
    SELECT set_config('synchronous_commit', 'on', false)
    WHERE current_setting('synchronous_commit') = 'off'
"""


class Postgres(Database):
    def __init__(self, url: URL) -> None:
        options = _CONNECTION_DEFAULTS | dict(url.query) | {"client_encoding": "UTF8"}
        url = url.set(drivername="postgresql+psycopg", query=options)
        engine = create_engine(
            url, pool_pre_ping=True, pool_size=10, pool_timeout=10, hide_parameters=True
        )
        event.listen(engine, "connect", _configure)
        super().__init__(engine)

    def lock(self, connection: Connection, name: str) -> None:
        connection.execute(select(func.pg_advisory_xact_lock(func.hashtextextended(name, 0))))

    def exclude_writers(self, connection: Connection) -> None:
        connection.exec_driver_sql("LOCK TABLE days IN EXCLUSIVE MODE")

    def require_unicode(self) -> None:
        with self.read() as connection:
            encoding = connection.scalar(select(func.current_setting("server_encoding")))
        # SQL_ASCII converts nothing, so it gives back the UTF-8 that it was sent.
        if encoding not in ("UTF8", "SQL_ASCII"):
            raise Refusal(
                f"its encoding is {encoding}, which cannot hold every name and note. Make another "
                "with `createdb --encoding=UTF8 --locale=C --template=template0 NAME`, and move "
                "any days to it with `skymend backup` and `skymend restore`"
            )

    def erase_deleted(self) -> None:
        """Only the server can, when it vacuums the tables and reuses its log."""

    @asynccontextmanager
    async def exclusive(self, name: str, seconds: float) -> AsyncIterator[bool]:
        held, limit_ms = ExitStack(), str(round(seconds * 1000))

        def acquire() -> bool:
            # The lock ends with the transaction, which the server ends if its owner dies or hangs.
            connection = held.enter_context(self._connection())
            attempt = select(
                func.pg_try_advisory_xact_lock(func.hashtextextended(name, 0)),
                func.set_config("idle_in_transaction_session_timeout", limit_ms, True),
            )
            return bool(connection.scalar(attempt))

        try:
            yield await asyncio.to_thread(acquire)
        finally:
            with suppress(Unavailable):
                await asyncio.to_thread(held.close)

    @contextmanager
    def listening(self, on_change: Callable[[], object]) -> Iterator[None]:
        stop = threading.Event()
        listener = threading.Thread(target=self._listen, args=(on_change, stop), daemon=True)
        listener.start()
        try:
            yield
        finally:
            stop.set()
            listener.join(2 * _LISTEN_SLICE_S)

    def _listen(self, on_change: Callable[[], object], stop: threading.Event) -> None:
        _, arguments = self._engine.dialect.create_connect_args(self._engine.url)
        while not stop.is_set():
            with suppress(psycopg.Error), psycopg.connect(**arguments, autocommit=True) as listener:
                listener.execute(f"LISTEN {_CHANNEL}")
                while not stop.is_set():
                    for _notice in listener.notifies(timeout=_LISTEN_SLICE_S):
                        on_change()
            stop.wait(1)

    def _begin_reading(self, connection: Connection) -> None:
        connection.execution_options(isolation_level="REPEATABLE READ")

    def _writing(self, connection: Connection) -> AbstractContextManager[object]:
        return nullcontext()

    def _announce(self, connection: Connection) -> None:
        connection.exec_driver_sql(f"NOTIFY {_CHANNEL}")


def _configure(connection: psycopg.Connection, _: object) -> None:
    connection.execute(_SESSION)
    connection.commit()
