"""A stand-in on loopback for aviationweather.gov's API. The real service is never called."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Self
from urllib.parse import parse_qs, urlsplit

RUBBISH, NOTHING = "rubbish", "nothing"


class Feed:
    """It gives `answer`: a status, rubbish, or nothing until it closes. 200 brings `reports`."""

    def __init__(self) -> None:
        self.answer: int | str = 200
        self.reports: list[str] = []
        self.delay_s = 0.0
        self.asked: list[tuple[str, list[str]]] = []
        """The kind of report and the stations of each request."""
        self._closing = threading.Event()
        feed = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                if response := feed._respond(self.path, self.headers["user-agent"] or ""):
                    self.send_response(response[0])
                    self.send_header("retry-after", "600" if response[0] == 429 else "0")
                    self.end_headers()
                    self.wfile.write(response[1])

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def _respond(self, target: str, agent: str) -> tuple[int, bytes] | None:
        address = urlsplit(target)
        kind, query = address.path.removeprefix("/api/data/"), parse_qs(address.query)
        if kind not in ("metar", "taf") or query.keys() != {"ids", "format"} or "Sky" not in agent:
            return 400, b""
        stations = query["ids"][0].split(",")
        self.asked.append((kind, stations))
        if self._closing.wait(None if self.answer == NOTHING else self.delay_s):
            return None
        if self.answer == RUBBISH:
            return 200, b"<html>\xff\x00 Sign in to the guest network</html>"
        wanted = [f"{kind.upper()} {station} " for station in stations]
        found = [report for report in self.reports if report.startswith(tuple(wanted))]
        if self.answer == 200 and found:
            return 200, "\n".join(found).encode()
        return 204 if self.answer == 200 else self.answer, b""

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, args=[0.01]).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closing.set()
        self._server.shutdown()
        self._server.server_close()
