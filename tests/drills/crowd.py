"""Many watchers, some of them stalled, and a burst from many senders."""

import asyncio
import datetime as dt
import itertools
import json
import re
import socket
import time
from collections.abc import Iterator
from contextlib import AsyncExitStack, suppress

from websockets import ConnectionClosed
from websockets.asyncio.client import ClientConnection, connect

from tests.drills.figures import milliseconds
from tests.drills.traffic import disruptions
from tests.servers import PATIENCE_S, Server
from tests.worlds import Json

# Parsing every plan for every client would measure this process, not the service.
_HEADING = re.compile(r'"version":(\d+),"seq":(\d+),"as_of":"[^"]*","final":(\w+)')


class Watcher:
    def __init__(self, connection: ClientConnection) -> None:
        self.connection = connection
        self.versions: list[int] = []
        self.text = ""
        self._seq, self._at = -1, 0.0
        self._news = asyncio.Event()

    async def read(self) -> None:
        with suppress(ConnectionClosed):
            async for text in self.connection:
                if heading := _HEADING.search(text, 0, 200):
                    self.versions.append(int(heading[1]))
                    if heading[3] == "true":
                        self.text, self._seq, self._at = text, int(heading[2]), time.perf_counter()
                        self._news.set()

    async def reached(self, seq: int) -> float:
        """When a final plan with that event arrived."""
        while self._seq < seq:
            self._news.clear()
            await self._news.wait()
        return self._at


class Crowd:
    def __init__(self, server: Server, stack: AsyncExitStack) -> None:
        self._server, self._stack = server, stack
        self._reading: list[asyncio.Task[None]] = []

    async def connect(self, date: str, stalled: bool = False) -> ClientConnection:
        plain = socket.socket()
        if stalled:
            plain.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        plain.connect(("127.0.0.1", self._server.settings["port"]))
        url = f"{self._server.url.replace('http', 'ws')}/api/days/{date}/live"
        connection = await connect(
            url, sock=plain, max_size=None, max_queue=None, ping_interval=None
        )
        self._stack.callback(connection.transport.abort)
        await connection.send(json.dumps({"type": "hello", "token": self._server.token}))
        await connection.recv()
        if stalled:
            connection.transport.pause_reading()
        return connection

    async def watcher(self, date: str) -> Watcher:
        watcher = Watcher(await self.connect(date))
        self._reading.append(asyncio.create_task(watcher.read()))
        return watcher


async def crowd(
    server: Server, day: Json, watchers: int, stalled: int, senders: int, burst: int, samples: int
) -> Json:
    """The lone client and the crowd watch the same events, on two copies of the day."""
    async with asyncio.timeout(4 * PATIENCE_S), AsyncExitStack() as stack:
        clients, date = Crowd(server, stack), day["date"]
        quiet_date = str(dt.date.fromisoformat(date) - dt.timedelta(weeks=520))
        server.seed(day | {"date": quiet_date})
        server.seed(day)
        lone, sender = await clients.watcher(quiet_date), await clients.connect(quiet_date)
        alone_s = await _latencies(sender, [lone], disruptions(day, "timed"), samples)

        live = [await clients.watcher(date) for _ in range(watchers - stalled)]
        for _ in range(stalled):
            await clients.connect(date, stalled=True)
        sender = await clients.connect(date)
        crowded_s = await _latencies(sender, live, disruptions(day, "timed"), samples)

        sockets = [await clients.connect(date) for _ in range(senders)]
        began = time.perf_counter()
        sent = await asyncio.gather(
            *(
                _send(socket, list(itertools.islice(disruptions(day, f"s{n}"), burst // senders)))
                for n, socket in enumerate(sockets)
            )
        )
        accepted_s = time.perf_counter() - began
        settled_s = max([await watcher.reached(max(sent)) for watcher in live]) - began

        latest = server.http.get(f"/api/days/{date}/plan").json()
        endings = {watcher.text for watcher in live}
        every_version = list(range(live[0].versions[0], latest["version"] + 1))
        await asyncio.sleep(server.settings["stall_timeout_s"] + 0.5)
        return {
            "watchers": watchers,
            "stalled": stalled,
            "stalled and dropped": server.metric("skymend_stalled_clients_total"),
            "event to plan, one client": milliseconds(alone_s),
            "event to plan, the last of the crowd": milliseconds(crowded_s),
            "burst": {
                "events": max(sent) - samples,
                "all accepted after s": round(accepted_s, 2),
                "all on the last plan after s": round(settled_s, 2),
            },
            "faults": {
                "other endings": sum(json.loads(text)["plan"] != latest for text in endings),
                "watchers that missed a version": sum(w.versions != every_version for w in live),
            },
        }


async def _latencies(
    sender: ClientConnection, watchers: list[Watcher], events: Iterator[Json], samples: int
) -> list[float]:
    seconds = []
    for event in itertools.islice(events, samples):
        began = time.perf_counter()
        seq = await _send(sender, [event])
        seconds.append(max([await watcher.reached(seq) for watcher in watchers]) - began)
    return seconds


async def _send(sender: ClientConnection, events: list[Json]) -> int:
    """Send all without waiting, and return the last one's seq."""
    for event in events:
        await sender.send(json.dumps({"type": "event", "event": event}))
    answers: list[Json] = []
    while len(answers) < len(events):
        text = await sender.recv()
        if not _HEADING.search(text, 0, 200):
            answers.append(json.loads(text))
    assert {answer["type"] for answer in answers} == {"accepted"}, answers
    return answers[-1]["seq"]
