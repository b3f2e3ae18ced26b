"""What `send` and `watch` talk to when the date is `now`."""

import datetime as dt
import json
import logging
import queue
import re
import threading
import time
import uuid
from collections.abc import Iterator, Mapping
from contextlib import suppress
from http import HTTPStatus
from http.client import HTTPException
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

from engine import InputError, Plan, Problem
from repair_service.client import Client, ConnectionRefusal, is_this_machine

_log = logging.getLogger(__name__)
POLL_S = 5.0
"""How often `plans` asks which days are in play."""
_PAUSE_S = 0.5


class PresentClient:
    """Like `Client`, for no day in particular. It raises the same errors."""

    def __init__(self, url: str, token: str, timeout_s: float = 30) -> None:
        self._url = re.sub("^ws", "http", url).rstrip("/")
        try:
            address = urlsplit(self._url)
        except ValueError:
            address = urlsplit("")
        if address.scheme not in ("http", "https") or not address.hostname:
            raise InputError.at("url", f'"{url}" is not like http://127.0.0.1:8000')
        self._opener = build_opener(ProxyHandler({} if is_this_machine(address.hostname) else None))
        self._token = token
        self._timeout_s = timeout_s

    def send(self, event: Mapping[str, object]) -> dict[dt.date, int]:
        """The event's `seq` in each day that it went to."""
        event = {"id": str(uuid.uuid4()), **event}
        answer = self._call("/api/events", json.dumps(event).encode())
        for warning in answer.get("warnings", ()):
            _log.warning("Warning: event %s, %s", event["id"], Problem(**warning))
        return {dt.date.fromisoformat(day["date"]): day["seq"] for day in answer["days"]}

    def plans(self) -> Iterator[Plan]:
        """The plans of each day for as long as it is in play, for ever."""
        arrivals: queue.Queue[Plan | Exception] = queue.Queue()
        followed: dict[str, threading.Event] = {}
        try:
            while True:
                with suppress(TimeoutError):
                    self._follow_only(self._call("/api/now")["dates"], followed, arrivals)
                until = time.monotonic() + POLL_S
                while (left_s := until - time.monotonic()) > 0:
                    with suppress(queue.Empty):
                        if isinstance(arrival := arrivals.get(timeout=left_s), Exception):
                            raise arrival
                        yield arrival
        finally:
            self._follow_only([], followed, arrivals)

    def _follow_only(
        self,
        dates: list[str],
        followed: dict[str, threading.Event],
        arrivals: queue.Queue[Plan | Exception],
    ) -> None:
        def follow(date: str, stop: threading.Event) -> None:
            try:
                with Client(self._url, date, self._token) as client:
                    for plan in client.plans(stop):
                        arrivals.put(plan)
            except Exception as error:
                arrivals.put(error)

        for date in followed.keys() - dates:
            followed.pop(date).set()
        for date in sorted(dates - followed.keys()):
            followed[date] = threading.Event()
            threading.Thread(target=follow, args=(date, followed[date]), daemon=True).start()

    def _call(self, path: str, body: bytes | None = None) -> dict[str, Any]:
        """Keep trying for `timeout_s`, which the event's id makes safe."""
        request = Request(f"{self._url}{path}", body, {"Content-Type": "application/json"})
        request.add_unredirected_header("Authorization", f"Bearer {self._token}")
        deadline = time.monotonic() + self._timeout_s
        while True:
            try:
                patience_s = max(deadline - time.monotonic(), 0.001)
                with self._opener.open(request, timeout=patience_s) as response:
                    return dict(json.load(response))
            except ValueError:
                message = "the token cannot be sent, or this is not a Skymend service"
                raise ConnectionRefusal(f"{self._url}: {message}") from None
            except (OSError, HTTPException) as error:
                if isinstance(error, HTTPError):
                    self._raise_if_final(error)
                if time.monotonic() + _PAUSE_S >= deadline:
                    message = f"{self._url}: no answer in {self._timeout_s:g} s: {error}"
                    raise TimeoutError(message) from None
                time.sleep(_PAUSE_S)

    def _raise_if_final(self, error: HTTPError) -> None:
        with error:
            if error.code >= 500 or error.code == HTTPStatus.TOO_MANY_REQUESTS:
                return
            try:
                refusal = InputError(map(Problem.model_validate, json.load(error)["errors"]))
            except (ValueError, KeyError, TypeError):
                raise ConnectionRefusal(f"{self._url}: {error}") from None
        if error.code == HTTPStatus.UNAUTHORIZED:
            raise ConnectionRefusal(f"{self._url}: {refusal}") from None
        raise refusal from None
