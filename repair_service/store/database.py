"""Transactions, and the little that the store asks of SQLite and PostgreSQL differently."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import AbstractContextManager, asynccontextmanager, contextmanager
from pathlib import Path
from typing import Concatenate, ParamSpec, Self, TypeVar

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import Connection, Engine, exc

from repair_service.errors import InDoubt, Refusal, Unavailable

P = ParamSpec("P")
T = TypeVar("T")


class Database(ABC):
    """Every failure of the database leaves here as `Unavailable`."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A transaction that sees one moment of the database."""
        with self._connection() as connection:
            self._begin_reading(connection)
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction that is on disk, and announced to every replica, when the block ends."""
        with self._connection() as connection, self._writing(connection):
            yield connection
            self._announce(connection)
            try:
                connection.commit()
            except exc.DBAPIError as error:
                if error.connection_invalidated:
                    raise InDoubt("the database was lost while saving. Send it again") from error
                raise

    async def reading(
        self, query: Callable[Concatenate[Connection, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Run a query in `read`, off the event loop."""
        return await _in_thread(self.read, lambda c: query(c, *args, **kwargs))

    async def writing(
        self, change: Callable[Concatenate[Connection, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Make a change in `write`, off the event loop."""
        return await _in_thread(self.write, lambda c: change(c, *args, **kwargs))

    @asynccontextmanager
    async def exclusive(self, name: str, seconds: float) -> AsyncIterator[bool]:
        """Say whether this replica won the named job, which it then holds for at most `seconds`.

        The lock can be lost unnoticed, so it only avoids duplicate work. Each write must still
        check that nobody else has made it.
        """
        yield True

    @contextmanager
    def listening(self, on_change: Callable[[], object]) -> Iterator[None]:
        """Call `on_change`, on any thread, soon after another replica writes."""
        yield

    def migrate(self) -> None:
        config = Config()
        config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
        with self.write() as connection:
            self.lock(connection, "schema")
            config.attributes["connection"] = connection
            try:
                command.upgrade(config, "head")
            except CommandError:
                raise Refusal(
                    "the database was made by a later Skymend, or by another program"
                ) from None

    @abstractmethod
    def lock(self, connection: Connection, name: str) -> None:
        """Wait until no other writer holds the name, and hold it to the transaction's end."""

    @abstractmethod
    def exclude_writers(self, connection: Connection) -> None:
        """Keep every other writer off the days until the transaction ends."""

    @abstractmethod
    def require_unicode(self) -> None:
        """Refuse a database that could not store every name and note."""

    @abstractmethod
    def erase_deleted(self) -> None:
        """Leave no copy of deleted rows in the database's files, as far as a client can."""

    def close(self) -> None:
        self._engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @abstractmethod
    def _begin_reading(self, connection: Connection) -> None: ...

    @abstractmethod
    def _writing(self, connection: Connection) -> AbstractContextManager[object]: ...

    @abstractmethod
    def _announce(self, connection: Connection) -> None: ...

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except (exc.DBAPIError, exc.TimeoutError) as error:
            # Later lines of a driver's message may quote the row.
            cause = str(getattr(error, "orig", error)).partition("\n")[0]
            raise Unavailable(f"the database failed: {cause}") from None


async def _in_thread(
    transaction: Callable[[], AbstractContextManager[Connection]], work: Callable[[Connection], T]
) -> T:
    def run() -> T:
        with transaction() as connection:
            return work(connection)

    return await asyncio.to_thread(run)


_MIGRATIONS = Path(__file__).with_name("migrations")
