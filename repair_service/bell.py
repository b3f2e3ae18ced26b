"""How the service's loops learn that the database has changed."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import suppress

POLL_S = 1.0


class Bell:
    """A ring carries nothing: whoever hears it reads the database, so a lost one only delays."""

    def __init__(self) -> None:
        self._rung = asyncio.Event()

    def ring(self) -> None:
        self._rung.set()
        self._rung = asyncio.Event()

    async def rings(self) -> AsyncIterator[None]:
        """Yield at once, then after each ring or `POLL_S`. A ring during the loop's body counts."""
        while True:
            rung = self._rung
            yield
            with suppress(TimeoutError):
                async with asyncio.timeout(POLL_S):
                    await rung.wait()
