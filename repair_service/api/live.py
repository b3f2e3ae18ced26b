"""A day's websocket: a hello, then events in and plans out."""

import asyncio
import datetime as dt
from contextlib import suppress
from urllib.parse import urlsplit

from fastapi import APIRouter, WebSocket, WebSocketDisconnect
from pydantic import ValidationError

from engine import InputError
from repair_service.access.roles import User
from repair_service.api.access import Running
from repair_service.api.bodies import read_date, read_message
from repair_service.errors import FAULT, InDoubt, Unauthorized, Unavailable
from repair_service.live.broadcaster import CloseReason, Subscriber
from repair_service.live.messages import Accepted, Hello, Rejected, event_id
from repair_service.operations import logs
from repair_service.service import Service

router = APIRouter()

_CLOSE_TIMEOUT_S = 1
_MAX_HELLO_BYTES = 4096


@router.websocket("/api/days/{date}/live")
async def live(socket: WebSocket, service: Running, date: str) -> None:
    if not _origin_allowed(socket, service.settings.allowed_origins):
        logs.warning("origin refused", origin=socket.headers["origin"][:100])
        await socket.close()
        return
    await socket.accept()
    with suppress(WebSocketDisconnect, TimeoutError):
        reason = await _admit(socket, service, date)
        logs.info("socket closed", cause=reason.name.lower())
        if reason is CloseReason.STALLED:
            service.metrics.stalled_clients.inc()
        async with asyncio.timeout(_CLOSE_TIMEOUT_S):
            await _send(socket, reason)


def _origin_allowed(socket: WebSocket, allowed: tuple[str, ...]) -> bool:
    """A browser lets any page open a socket to any host, and says only which page it was."""
    origin = socket.headers.get("origin")
    if origin is None or origin.lower() in allowed:
        return True
    try:
        return urlsplit(origin).netloc.lower() == socket.headers.get("host", "?").lower()
    except ValueError:
        return False


async def _admit(socket: WebSocket, service: Service, date_text: str) -> CloseReason:
    if service.socket_slots.locked():
        return CloseReason.FULL
    try:
        date = read_date(date_text)
    except ValueError:
        return CloseReason.BAD_DATE
    async with service.socket_slots:
        with service.metrics.clients.track_inprogress():
            try:
                async with asyncio.timeout(service.settings.hello_timeout_s):
                    hello = Hello.model_validate_json((await _receive(socket))[:_MAX_HELLO_BYTES])
            except (TimeoutError, ValidationError):
                return CloseReason.NO_HELLO
            try:
                user = await service.authenticator.identify(hello.token)
                return await _Session(socket, service, date, hello, user).run()
            except Unauthorized:
                return CloseReason.BAD_TOKEN
            except Unavailable:
                return CloseReason.DATABASE_LOST


class _Session:
    def __init__(
        self, socket: WebSocket, service: Service, date: dt.date, hello: Hello, user: User
    ) -> None:
        self._socket = socket
        self._service = service
        self._date = date
        self._token = hello.token
        self._user = user
        self._subscriber = Subscriber(
            service.authenticator.revocable_digest(hello.token), hello.heartbeat, hello.any_remedy
        )

    async def run(self) -> CloseReason:
        """Exchange messages until the service closes the socket. Raises if the client leaves."""
        async with self._service.broadcaster.subscribed(self._date, self._subscriber):
            reader, writer = asyncio.create_task(self._read()), asyncio.create_task(self._write())
            endings = (reader, self._subscriber.dropped)
            try:
                done, _ = await asyncio.wait(endings, return_when=asyncio.FIRST_COMPLETED)
            finally:
                reader.cancel()
                writer.cancel()
            return reader.result() if reader in done else self._subscriber.dropped.result()

    async def _read(self) -> CloseReason:
        while True:
            message = await _receive(self._socket)
            # The answer is queued now, so that it is sent before any plan that includes the event.
            answer: asyncio.Future[str] = asyncio.get_running_loop().create_future()
            self._subscriber.post(answer)
            answer.set_result((await self._answer(message)).model_dump_json())
            # A flood that is refused without waiting must still let other clients have their turn.
            await asyncio.sleep(0)

    async def _answer(self, message: bytes) -> Accepted | Rejected:
        key = None
        try:
            document = _event_in(message)
            key = event_id(document)
            self._service.rate_limiter.count(self._user)
            (await self._service.authenticator.identify(self._token)).require("dispatcher")
            seq = await self._service.submit(self._date, document, self._user.name)
        except (InDoubt, Unauthorized):
            raise
        except InputError as error:
            return Rejected.because(error, key)
        except Exception:
            logs.exception("event not handled", date=self._date)
            return Rejected.because(InputError.at("", FAULT), key)
        warnings = await self._service.warnings_about(self._date, document)
        return Accepted(id=str(key), seq=seq, warnings=warnings)

    async def _write(self) -> None:
        outbox = self._subscriber.outbox
        try:
            while True:
                message = await outbox.get()
                text = message if isinstance(message, str) else await asyncio.shield(message)
                # What a client sent before it left must still be read, so the reader ends it.
                with suppress(WebSocketDisconnect):
                    async with asyncio.timeout(self._service.settings.stall_timeout_s):
                        await _send(self._socket, text)
                outbox.task_done()
        except TimeoutError:
            self._subscriber.drop(CloseReason.STALLED)


def _event_in(message: bytes) -> object:
    match read_message(message):
        case {"type": "event", "event": document}:
            return document
        case {"type": "event"}:
            raise InputError.at("event", "is required")
        case _:
            raise InputError.at("type", 'a message must be {"type": "event", "event": {...}}')


async def _receive(socket: WebSocket) -> bytes:
    message = await socket.receive()
    if message["type"] == "websocket.disconnect":
        raise WebSocketDisconnect(message["code"])
    return bytes(message.get("bytes") or (message.get("text") or "").encode())


async def _send(socket: WebSocket, message: str | CloseReason) -> None:
    try:
        if isinstance(message, CloseReason):
            await socket.close(*message.value)
        else:
            await socket.send_text(message)
    except RuntimeError:
        # This is how both uvicorn and Starlette refuse to send on a socket that they have closed.
        raise WebSocketDisconnect from None
