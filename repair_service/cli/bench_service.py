"""A real `skymend serve` on loopback, for the benchmark to time."""

import json
import os
import secrets
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http import HTTPStatus
from http.client import HTTPConnection
from pathlib import Path

from engine import Day, Event, Plan
from engine.model.answers import Options
from repair_service.client import Client
from simulations.bench.contestants import linux_peak_mb

_PATIENCE_S = 300


@dataclass(frozen=True)
class LocalService:
    url: str
    token: str
    timeout_s: float
    pid: int

    def seed(self, day: Day) -> Plan:
        return Plan.model_validate_json(self._answer("PUT", day, "", day.model_dump_json()))

    def plan(self, day: Day) -> Plan:
        return Plan.model_validate_json(self._answer("GET", day, "/plan"))

    def options(self, day: Day, question: object) -> Options:
        answer = self._answer("POST", day, "/options", json.dumps(question))
        return Options.model_validate_json(answer)

    def peak_mb(self) -> float | None:
        """Known only on Linux. The libraries that its processes share count once for each."""
        lists = list(Path(f"/proc/{self.pid}/task").glob("*/children"))
        children = [int(pid) for listed in lists for pid in listed.read_text().split()]
        return sum(map(linux_peak_mb, [self.pid, *children])) if children else None

    @contextmanager
    def live(self, day: Day) -> Iterator[Callable[[Event], Plan]]:
        with Client(self.url, day.date, self.token, self.timeout_s) as client:
            client.plan_after()
            yield lambda event: client.plan_after(client.send(event.model_dump(mode="json")))

    def ask(self, method: str, path: str, body: str | None = None) -> tuple[int, bytes]:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        address = self.url.removeprefix("http://")
        with closing(HTTPConnection(address, timeout=self.timeout_s)) as connection:
            connection.request(method, path, body and body.encode(), headers)
            response = connection.getresponse()
            return response.status, response.read()

    def _answer(self, method: str, day: Day, route: str, body: str | None = None) -> bytes:
        status, answer = self.ask(method, f"/api/days/{day.date}{route}", body)
        if status != HTTPStatus.OK:
            raise RuntimeError(f"the service refused generated input: {answer.decode()}")
        return answer


@contextmanager
def local_service(time_limit_s: float) -> Iterator[LocalService]:
    """Ready, with a database of its own, and untouched by the operator's settings."""
    token = secrets.token_hex(16)
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.upper().startswith("SKYMEND_") or name == "SKYMEND_CACHE_DIR"
    } | {"SKYMEND_TOKEN": token, "SKYMEND_TIME_LIMIT_S": str(time_limit_s)}
    command = [sys.executable, "-m", "repair_service", "serve", "--port=0", "--clock=events"]
    with tempfile.TemporaryDirectory(prefix="skymend-bench-") as folder:
        log = Path(folder, "log")
        with log.open("wb") as output:
            server = subprocess.Popen(
                command, cwd=folder, env=environment, stdout=output, stderr=output
            )
        try:
            yield _when_ready(server, log, token, time_limit_s + _PATIENCE_S)
        finally:
            server.terminate()
            server.wait()


def _when_ready(
    server: subprocess.Popen[bytes], log: Path, token: str, timeout_s: float
) -> LocalService:
    deadline = time.monotonic() + _PATIENCE_S
    while server.poll() is None and time.monotonic() < deadline:
        for line in log.read_text(encoding="utf-8").split("\n")[:-1]:
            if '"listening"' in line:
                service = LocalService(json.loads(line)["url"], token, timeout_s, server.pid)
                if service.ask("GET", "/readyz")[0] == HTTPStatus.OK:
                    return service
        time.sleep(0.1)
    raise RuntimeError(f"the service did not start:\n{log.read_text(encoding='utf-8')}")
