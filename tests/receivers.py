"""A webhook receiver on loopback, which answers as it is told to."""

import base64
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple, Self

STALL = 0
OLD_SECRET, SECRET = (f"whsec_{base64.b64encode(byte * 32).decode()}" for byte in (b"o", b"n"))


class Attempt(NamedTuple):
    path: str
    headers: dict[str, str]
    body: bytes
    status: int

    @property
    def message(self):
        return json.loads(self.body)


class Receiver:
    """It gives each of `answers` in turn, and then `otherwise`. A stall lasts until it closes."""

    def __init__(self, *answers: int, otherwise: int = 204, **headers: str) -> None:
        self.answers, self.otherwise = list(answers), otherwise
        self.attempts: list[Attempt] = []
        self._closing = threading.Event()
        receiver = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["content-length"]))
                status = receiver.answers.pop(0) if receiver.answers else receiver.otherwise
                receiver.attempts.append(Attempt(self.path, dict(self.headers), body, status))
                if status == STALL:
                    receiver._closing.wait()
                    return
                self.send_response(status)
                for name, value in headers.items():
                    self.send_header(name.replace("_", "-"), value)
                self.end_headers()

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}/hook"

    @property
    def taken(self):
        return [attempt.message for attempt in self.attempts if 200 <= attempt.status < 300]

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, args=[0.01]).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closing.set()
        self._server.shutdown()
        self._server.server_close()
