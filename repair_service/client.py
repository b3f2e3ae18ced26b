"""A client for one day of a Skymend service. It reconnects and resends by itself."""

import datetime as dt
import ipaddress
import json
import logging
import random
import re
import socket
import threading
import time
import uuid
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from http import HTTPStatus
from typing import Any, Self

from pydantic import TypeAdapter, ValidationError
from websockets import CloseCode, ConnectionClosed, InvalidStatus, InvalidURI, WebSocketException
from websockets.uri import parse_uri

from engine import Event, InputError, Plan, Problem
from repair_service.blocking_socket import BlockingSocket, open_socket

__all__ = ["Client", "ConnectionRefusal", "InputError"]

_log = logging.getLogger(__name__)
_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 0.1, 2.0
_OPEN_TIMEOUT_S = 10.0
_STOP_POLL_S = 0.5
_FINAL_CLOSE_CODES = (CloseCode.POLICY_VIOLATION, CloseCode.MESSAGE_TOO_BIG)
_REMEDY: TypeAdapter[Event | None] = TypeAdapter(Event | None)


class ConnectionRefusal(Exception):
    """The service turned the connection away, and would again: a wrong token, for example."""


class _Interrupted(Exception):
    """The service is away or busy for now."""


class Client:
    """Blocking, and for one thread at a time.

    `send` and `plan_after` keep trying for `timeout_s`, then raise `TimeoutError`.
    """

    def __init__(self, url: str, date: dt.date | str, token: str, timeout_s: float = 60) -> None:
        self._url = f"{re.sub('^http', 'ws', url).rstrip('/')}/api/days/{date}/live"
        try:
            self._is_local = is_this_machine(parse_uri(self._url).host)
        except (InvalidURI, ValueError):
            raise InputError.at("url", f'"{url}" is not like http://127.0.0.1:8000') from None
        self._token = token
        self._timeout_s = timeout_s
        self._open = ExitStack()
        self._socket: BlockingSocket | None = None
        self._latest: Plan | None = None
        self._failures = 0

    def send(self, event: Mapping[str, object]) -> int:
        """Send an event and return its `seq` once it is on disk. `InputError` if it is refused.

        An event with no `id` gets one. Give your own to be able to send it again after a
        `TimeoutError`, when it may or may not have been stored.
        """
        event = {"id": str(uuid.uuid4()), **event}
        text = json.dumps({"type": "event", "event": event}, default=_iso_time)
        deadline = time.monotonic() + self._timeout_s
        while True:
            with self._surviving_interruptions(deadline):
                self._connected(deadline).send(text)
                answer = self._receive(("accepted", "rejected"), deadline)
                if answer["type"] == "accepted":
                    for warning in answer.get("warnings", ()):
                        _log.warning("Warning: event %s, %s", event["id"], Problem(**warning))
                    return int(answer["seq"])
                refusal = InputError(map(Problem.model_validate, answer["errors"]))
                raise _Interrupted(refusal) if answer.get("retry") else refusal

    def plan_after(self, seq: int = 0) -> Plan:
        """Wait for a final plan that includes the event `seq`."""
        deadline = time.monotonic() + self._timeout_s
        while not (self._latest and self._latest.final and self._latest.seq >= seq):
            with self._surviving_interruptions(deadline):
                self._receive(("plan",), deadline)
        return self._latest

    def plans(self, stop: threading.Event | None = None) -> Iterator[Plan]:
        """The latest plan and then each new one, however long the service is away.

        It goes on for ever, or until another thread sets `stop`.
        """
        shown = None
        while not (stop and stop.is_set()):
            if self._latest and self._latest != shown:
                yield (shown := self._latest)
            else:
                with self._surviving_interruptions(None):
                    connection = self._connected(None)
                    with suppress(TimeoutError):
                        self._next_message(connection, _STOP_POLL_S if stop else None)

    def close(self) -> None:
        self._socket = None
        self._open.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _connected(self, deadline: float | None) -> BlockingSocket:
        if self._socket is None:
            patience_s = min(_OPEN_TIMEOUT_S, _seconds_until(deadline) or _OPEN_TIMEOUT_S)
            self._socket = self._open.enter_context(
                open_socket(
                    self._url,
                    proxy=None if self._is_local else True,
                    max_size=None,
                    open_timeout=patience_s,
                    close_timeout=1,
                )
            )
            hello = {"type": "hello", "token": self._token, "any_remedy": True}
            self._socket.send(json.dumps(hello))
        return self._socket

    def _receive(self, kinds: tuple[str, ...], deadline: float | None) -> dict[str, Any]:
        """The next message of one of these types."""
        connection = self._connected(deadline)
        while True:
            message = self._next_message(connection, _seconds_until(deadline))
            if message.get("type") in kinds:
                return message

    def _next_message(self, connection: BlockingSocket, seconds: float | None) -> dict[str, Any]:
        """A plan is kept whenever it passes."""
        message: dict[str, Any] = json.loads(connection.recv(seconds))
        if message.get("type") == "plan":
            self._latest = _read_plan(message["plan"])
        return message

    @contextmanager
    def _surviving_interruptions(self, deadline: float | None) -> Iterator[None]:
        """Swallow a passing failure after a pause, so that the caller's loop tries again."""
        try:
            yield
        except InputError:
            raise
        except (OSError, WebSocketException, _Interrupted) as error:
            self.close()
            if reason := _final_reason(error):
                raise ConnectionRefusal(f"{self._url}: {reason}") from None
            self._pause(error, deadline)
        except BaseException:
            # An answer still on its way would be taken for the next event's.
            self.close()
            raise
        else:
            self._failures = 0

    def _pause(self, error: Exception, deadline: float | None) -> None:
        # The jitter keeps many clients from returning to a restarted service all at once.
        pause_s = min(_FIRST_PAUSE_S * 2 ** min(self._failures, 10), _LONGEST_PAUSE_S)
        pause_s *= random.uniform(0.5, 1)
        if deadline is not None and time.monotonic() + pause_s >= deadline:
            raise TimeoutError(f"{self._url}: no answer in {self._timeout_s:g} s: {error}")
        if not self._failures:
            _log.warning("%s: %s. Trying again", self._url, error)
        self._failures += 1
        time.sleep(pause_s)


def is_this_machine(host: str) -> bool:
    """Such a host is reached directly, since to a proxy `localhost` means its own machine."""
    if f".{host}".rstrip(".").endswith(".localhost"):
        return True
    try:
        address = ipaddress.ip_address(host)
        if not address.is_loopback:
            # Only an address of this machine can be bound.
            with socket.socket(
                socket.AF_INET6 if address.version == 6 else socket.AF_INET
            ) as probe:
                probe.bind((host, 0))
    except (ValueError, OSError):
        return False
    return True


def _read_plan(document: dict[str, Any]) -> Plan:
    """A remedy of a later release is left out whole: a part of it could do something else."""
    for entry in (*document["unserved"], *document.get("alerts", ())):
        try:
            entry["remedy"] = _REMEDY.validate_python(entry.get("remedy"))
        except ValidationError:
            entry["remedy"] = None
    return Plan.model_validate(document)


def _final_reason(error: Exception) -> str | None:
    """Why trying again would not help, if that is so."""
    if isinstance(error, ConnectionClosed) and error.rcvd and error.rcvd.code in _FINAL_CLOSE_CODES:
        return error.rcvd.reason or str(error.rcvd)
    if isinstance(error, InvalidStatus):
        status = error.response.status_code
        if status < HTTPStatus.INTERNAL_SERVER_ERROR and status != HTTPStatus.TOO_MANY_REQUESTS:
            return str(error)
    return None


def _seconds_until(deadline: float | None) -> float | None:
    return None if deadline is None else max(deadline - time.monotonic(), 0.001)


def _iso_time(value: object) -> str:
    if not isinstance(value, dt.datetime):
        raise TypeError(f"an event cannot hold a {type(value).__name__}")
    return value.isoformat()
