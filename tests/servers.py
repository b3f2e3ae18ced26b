"""A real `skymend serve` on loopback, and a websocket client that knows only the wire format."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self, TypeVar

import httpx
import psutil
import pytest
from websockets.sync.client import ClientConnection, connect

from tests.worlds import Json, event

T = TypeVar("T")

ROOT = Path(__file__).parent.parent
TOKEN = "the-administrator-token"
PATIENCE_S = 240
"""Long enough for the first compilation on a busy machine. Only a failing test waits it out."""


def eventually(check: Callable[[], T | None], patience_s: float = PATIENCE_S) -> T:
    """The first true value of `check`."""
    deadline = time.monotonic() + patience_s
    while not (result := check()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


class Socket:
    def __init__(self, connection: ClientConnection) -> None:
        self.connection = connection

    def send(self, message: object) -> None:
        self.connection.send(json.dumps(message))

    def receive(self, *kinds: str) -> Json:
        """The next message, or the next of one of these types."""
        while True:
            message = json.loads(self.connection.recv(PATIENCE_S))
            if not kinds or message["type"] in kinds:
                return message

    def report(self, event: object) -> Json:
        """Send an event and return the answer to it."""
        self.send({"type": "event", "event": event})
        return self.receive("accepted", "rejected")

    def plan(self, seq: int = 0) -> Json:
        """The next final plan that includes the event `seq`."""
        while True:
            plan = self.receive("plan")["plan"]
            if plan["final"] and plan["seq"] >= seq:
                return plan


class Server:
    """Settings are named as in `Settings`. After a restart it has the same port and database."""

    def __init__(
        self,
        folder: Path,
        command: Sequence[str] = ("-m", "repair_service", "serve"),
        ready: bool = True,
        **settings: Any,
    ) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.settings = {
            "db": f"sqlite:///{folder / 'skymend.db'}",
            "port": 0,
            "clock": "events",
            "token": TOKEN,
            "log_level": "debug",
            "advice_nice": 1,
            "warm_advice": False,
            "nightly_at": "off",
        } | settings
        self.token = self.settings["token"]
        self._command = [sys.executable, *command]
        self._ready = ready
        self._open = ExitStack()
        self.http = self._open.enter_context(
            httpx.Client(headers=bearer(self.token), timeout=PATIENCE_S, trust_env=False)
        )

    def __enter__(self) -> Self:
        try:
            return self.start(self._ready)
        except BaseException:
            self.kill()
            raise

    def __exit__(self, *_: object) -> None:
        self.kill()
        self._open.close()

    def start(self, ready: bool = True) -> Self:
        """Return once it listens, or with `ready` once it can repair."""
        environment = os.environ | {
            f"SKYMEND_{name.upper()}": str(value) for name, value in self.settings.items()
        }
        starts = len(self.logged("listening"))
        with (self.folder / "out").open("ab") as out, (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(
                self._command, env=environment, cwd=ROOT, stdout=out, stderr=log
            )
        self.url = self._while_alive(lambda: self.logged("listening")[starts:])[0]["url"]
        self.http.base_url = httpx.URL(self.url)
        self.settings["port"] = self.http.base_url.port
        if ready:
            self.wait_until_ready()
        return self

    def wait_until_ready(self) -> None:
        self._while_alive(lambda: self.http.get("/readyz").is_success)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def terminate(self) -> int:
        self.process.send_signal(signal.SIGTERM)
        return self.process.wait(PATIENCE_S)

    def solver(self, name: str = "repair") -> psutil.Process:
        started = [line for line in self.logged("solver ready") if line["solver"] == name]
        return psutil.Process(started[-1]["pid"])

    def seed(self, day: Json) -> Json:
        response = self.http.put(f"/api/days/{day['date']}", json=day)
        assert response.status_code == 200, f"{response.text}\n{self.log[-3000:]}"
        return response.json()

    def open_socket(self, date: str, query: str = "", **options: Any) -> Socket:
        """A socket that has not yet said hello."""
        url = f"{self.url.replace('http', 'ws')}/api/days/{date}/live{query}"
        options = {"max_size": None, "max_queue": None, "proxy": None, "close_timeout": 1} | options
        return Socket(self._open.enter_context(connect(url, **options)))

    def connect(self, date: str, token: str | None = None, **hello: Any) -> Socket:
        socket = self.open_socket(date)
        socket.send({"type": "hello", "token": self.token if token is None else token, **hello})
        return socket

    def metric(self, sample: str) -> float:
        lines = self.http.get("/metrics").text.splitlines()
        [value] = [line.split()[-1] for line in lines if line.startswith(f"{sample} ")]
        return float(value)

    @property
    def log(self) -> str:
        path = self.folder / "log"
        return path.read_text() if path.exists() else ""

    def logged(self, message: str) -> list[Json]:
        lines = self.log.split("\n")[:-1]
        return [json.loads(line) for line in lines if f'"message": "{message}"' in line]

    def _while_alive(self, check: Callable[[], T]) -> T:
        def checked() -> T:
            assert self.process.poll() is None, self.log[-3000:]
            assert not self.logged("solver did not start"), self.log[-3000:]
            return check()

        return eventually(checked)


def wind(key: str, speed_kt: float = 10) -> Json:
    """An event that any day accepts, any number of times."""
    return event("wind_changed", "07:00", id=key, wind={"from_deg": 90, "speed_kt": speed_kt})


def bearer(token: str) -> dict[str, str]:
    return {"Authorization": f"Bearer {token}"} if token else {}


def require(found: object, name: str) -> None:
    """Skip a test that needs a missing program, except in CI, which installs them all."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
