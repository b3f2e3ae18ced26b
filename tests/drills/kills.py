"""`kill -9` under a stream of events: nothing accepted is lost or doubled, and no plan forks."""

import json
import random
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from itertools import pairwise
from pathlib import Path

from websockets import WebSocketException
from websockets.sync.client import connect

from repair_service.client import Client
from tests.drills.traffic import disruptions
from tests.postgres import Postgres
from tests.servers import PATIENCE_S, Server, eventually
from tests.worlds import Json, sample_day

DAY = sample_day("small-1")
DAY_PATH = f"/api/days/{DAY['date']}"
SENDERS_PER_REPLICA = 2
ROUNDS_PER_DATABASE_CRASH = 10


class Crew:
    """Senders that resend until they have an answer, and watchers that reconnect."""

    def __init__(self) -> None:
        self.streaming, self.done, self.dismissed = (threading.Event() for _ in range(3))
        self.accepted: dict[str, int] = {}
        self.answered: set[str] = set()

    def send(self, server: Server, name: str) -> None:
        with Client(server.url, DAY["date"], server.token, PATIENCE_S) as client:
            for event in disruptions(DAY, name):
                self.streaming.wait()
                if self.done.is_set():
                    return
                self.accepted[event["id"]] = client.send(event)
                self.answered.add(name)

    def watch(self, server: Server, seen: list[Json]) -> None:
        url = f"{server.url.replace('http', 'ws')}{DAY_PATH}/live"
        while not self.dismissed.wait(0.05):
            with suppress(OSError, WebSocketException), connect(url, proxy=None) as socket:
                socket.send(json.dumps({"type": "hello", "token": server.token}))
                while not self.dismissed.is_set():
                    with suppress(TimeoutError):
                        seen.append(json.loads(socket.recv(0.1))["plan"])

    def dismiss(self) -> None:
        for signal in (self.done, self.streaming, self.dismissed):
            signal.set()


def kills(folder: Path, rounds: int, postgres: Postgres | None, seed: int = 1) -> Json:
    """On SQLite with one server, or on PostgreSQL with two replicas and crashes of the database."""
    rng, crew = random.Random(seed), Crew()
    shared = {"db": postgres.new_database()} if postgres else {}
    with ExitStack() as stack:
        threads = stack.enter_context(ThreadPoolExecutor(8))
        servers = [
            stack.enter_context(Server(folder / name, ready=False, **shared))
            for name in ("ab" if postgres else "a")
        ]
        stack.callback(crew.dismiss)
        servers[0].seed(DAY)
        sightings: list[list[Json]] = [[] for _ in servers]
        watchers = [
            threads.submit(crew.watch, *pair) for pair in zip(servers, sightings, strict=True)
        ]
        senders = [
            threads.submit(crew.send, server, f"sender{number}")
            for number, server in enumerate(servers * SENDERS_PER_REPLICA)
        ]

        crashes = 0
        for number in range(rounds):
            if postgres and number % ROUNDS_PER_DATABASE_CRASH == 0:
                _in_mid_stream(crew, len(senders), rng, postgres.crash)
                postgres.start()
                crashes += 1
            victim = rng.choice(servers)
            # One kill in four falls while the solver is still starting, the rest among repairs.
            if rng.random() > 0.25:
                victim.wait_until_ready()
                _await_repair(victim)
            _in_mid_stream(crew, len(senders), rng, victim.kill)
            for survivor in set(servers) - {victim}:
                _await_repair(survivor)
            victim.start(ready=False)

        crew.done.set()
        crew.streaming.set()
        for sender in senders:
            sender.result()
        last = _await_repair(servers[0])
        eventually(lambda: all(seen and seen[-1]["version"] >= last for seen in sightings))
        crew.dismiss()
        for watcher in watchers:
            watcher.result()
        counts = {"kills": rounds, "replicas": len(servers), "database crashes": crashes}
        return counts | audit(servers[0], crew.accepted, sightings)


def audit(server: Server, accepted: dict[str, int], sightings: list[list[Json]]) -> Json:
    """What was told to clients, against what the database holds."""
    log = server.http.get(f"{DAY_PATH}/events").json()
    stored = server.http.get(f"{DAY_PATH}/plans").json()
    logged = {event["id"]: event["seq"] for event in log}
    plans = {
        version: server.http.get(f"{DAY_PATH}/plans/{version}").json()
        for version in {plan["version"] for seen in sightings for plan in seen}
    }
    backward = [
        later
        for seen in (*sightings, stored)
        for earlier, later in pairwise(seen)
        if later["version"] < earlier["version"] or later["seq"] < earlier["seq"]
    ]
    return {
        "events accepted": len(accepted),
        "plan versions": len(stored),
        "versions seen by watchers": len(plans),
        "faults": {
            "events lost or moved": sum(logged.get(key) != seq for key, seq in accepted.items()),
            "events doubled or never answered": len(log) - len(accepted.keys() & logged.keys()),
            "versions that went backward": len(backward),
            "versions that forked": sum(p != plans[p["version"]] for s in sightings for p in s),
        },
    }


def _in_mid_stream(
    crew: Crew, senders: int, rng: random.Random, strike: Callable[[], None]
) -> None:
    """Strike at a random moment after every sender has got going."""
    crew.answered.clear()
    crew.streaming.set()
    eventually(lambda: len(crew.answered) == senders)
    time.sleep(rng.uniform(0, 0.3))
    strike()
    crew.streaming.clear()


def _await_repair(server: Server) -> int:
    """The version of a plan that includes every event so far."""

    def level() -> int | None:
        response = server.http.get("/api/days")
        [day] = response.json() if response.is_success else [{"behind": True}]
        return None if day["behind"] else day["version"]

    return eventually(level)
