"""How the service's loops learn that the database has changed."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import suppress

POLL_S = 1.0


class ChangeNotifier:
    """A notification carries no data. Listeners also poll, so a lost one only delays them."""

    def __init__(self) -> None:
        self._changed = asyncio.Event()

    def notify(self) -> None:
        self._changed.set()
        self._changed = asyncio.Event()

    async def wakeups(self) -> AsyncIterator[None]:
        """Yield at once, and then after each notification or `POLL_S`, whichever comes first.

        A notification that arrives while the caller's loop is busy is not missed.
        """
        while True:
            changed = self._changed
            yield
            with suppress(TimeoutError):
                async with asyncio.timeout(POLL_S):
                    await changed.wait()
