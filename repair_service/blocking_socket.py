"""A websocket for callers that block.

The library's own blocking client reads and writes one TLS socket from two threads, which OpenSSL
does not allow: under TLS 1.3 a connection now and then hangs past every timeout. Here one thread
does both.
"""

import asyncio
import sys
import threading
from collections.abc import Coroutine, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from websockets import Data
from websockets.asyncio.client import ClientConnection, connect

_Result = TypeVar("_Result")


class BlockingSocket:
    def __init__(self, loop: asyncio.AbstractEventLoop, connection: ClientConnection) -> None:
        self._loop, self._connection = loop, connection

    def send(self, text: str) -> None:
        _wait_for(self._connection.send(text), self._loop)

    def recv(self, seconds: float | None) -> Data:
        """After a `TimeoutError`, the next call still gets the next message."""

        async def receive() -> Data:
            async with asyncio.timeout(seconds):
                return await self._connection.recv()

        return _wait_for(receive(), self._loop)


@contextmanager
def open_socket(url: str, **options: Any) -> Iterator[BlockingSocket]:
    """The options are those of `websockets.connect`."""

    async def opening() -> ClientConnection:
        return await connect(url, **options)

    with _running_loop() as loop:
        connection = _wait_for(opening(), loop)
        try:
            yield BlockingSocket(loop, connection)
        finally:
            if not sys.is_finalizing():  # By then the loop's thread has been stopped.
                _wait_for(connection.close(), loop)


@contextmanager
def _running_loop() -> Iterator[asyncio.AbstractEventLoop]:
    """It runs between calls too, to answer the service's pings."""
    loop, stop = asyncio.new_event_loop(), asyncio.Event()

    def run() -> None:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(stop.wait())

    threading.Thread(target=run, name="websocket", daemon=True).start()
    try:
        yield loop
    finally:
        loop.call_soon_threadsafe(stop.set)


def _wait_for(work: Coroutine[Any, Any, _Result], loop: asyncio.AbstractEventLoop) -> _Result:
    return asyncio.run_coroutine_threadsafe(work, loop).result()
