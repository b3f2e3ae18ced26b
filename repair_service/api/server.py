"""The service on a port, from start to drained stop."""

import asyncio
import gc
import signal
import socket
import threading
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress

import uvicorn
from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol

from engine import InputError
from engine.model.atlas import built_in_airports
from repair_service.api.app import create_app
from repair_service.api.bodies import MAX_MESSAGE_BYTES
from repair_service.operations import logs
from repair_service.service import Service

Job = Callable[[Service, str], Awaitable[None]]
"""Runs beside the service, given its URL, and is cancelled when it stops."""

_CLOSE_GRACE_S = 2
_SEND_BUFFER_BYTES = 128 * 1024


def run(service: Service, jobs: Sequence[Job] = ()) -> None:
    """Serve until SIGINT or SIGTERM."""
    settings = service.settings
    logs.start_logging(settings.log_level)
    _allow_many_sockets()
    config = uvicorn.Config(
        create_app(service),
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        ws=_WebSocket,
        # A large message is answered with `rejected`. Past this size, the socket closes.
        ws_max_size=4 * MAX_MESSAGE_BYTES,
        # Compression would be done again for every client, on the event loop.
        ws_per_message_deflate=False,
        # A stalled client is found by `stall_timeout_s`, and a vanished one by the unanswered ping.
        ws_ping_timeout=None,
        timeout_graceful_shutdown=_CLOSE_GRACE_S,
    )
    server = _Server(config, service, jobs)
    with _listen(settings.host, settings.port) as listener:
        if threading.current_thread() is threading.main_thread():
            # uvicorn raises each signal again when it is done, before the solvers are stopped.
            for stop in (signal.SIGINT, signal.SIGTERM):
                signal.signal(stop, server.handle_exit)
        server.run([listener])


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, service: Service, jobs: Sequence[Job]) -> None:
        super().__init__(config)
        self._service = service
        self._jobs = jobs
        self._running_jobs: list[asyncio.Task[None]] = []

    async def serve(self, sockets: list[socket.socket] | None = None) -> None:
        async with self._service.running():
            await super().serve(sockets)

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        if token := await self._service.database.writing(self._service.authenticator.first_token):
            print(f"The administrator's token, shown only this once: {token}", flush=True)
        # Load the airports and exempt them from garbage collection now, so that no event waits.
        list(built_in_airports().values())
        gc.freeze()
        await super().startup(sockets)
        host, port = self.servers[0].sockets[0].getsockname()[:2]
        url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
        logs.info("listening", url=url, clock=self._service.clock.mode)
        self._running_jobs = [asyncio.create_task(self._work(job, url)) for job in self._jobs]

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        logs.info("draining")
        for job in self._running_jobs:
            job.cancel()
        draining = asyncio.create_task(self._service.drain())
        # A second Ctrl-C only sets `force_exit`, so that has to be polled.
        while not (draining.done() or self.force_exit):
            await asyncio.wait([draining], timeout=0.1)
        draining.cancel()
        await super().shutdown(sockets)
        logs.info("stopped")

    async def _work(self, job: Job, url: str) -> None:
        try:
            await job(self._service, url)
        except Exception:
            logs.exception("job failed")


class _WebSocket(WebSocketsSansIOProtocol):
    def on_task_complete(self, task: asyncio.Task[None]) -> None:
        super().on_task_complete(task)
        # Closing waits for the send buffer to empty, which a stalled client's never does.
        self.loop.call_later(_CLOSE_GRACE_S, self.transport.abort)


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError.at(f"{host}:{port}", f"cannot listen: {cause}") from None
    # Accepted sockets inherit this. Without it, a plan can wait 40 ms behind its `accepted`.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    # Left to itself the kernel would hold megabytes for each stalled client, and hide the stall.
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER_BYTES)
    return listener


def _allow_many_sockets() -> None:
    """A shell's usual limit of 1,024 open files is below our own limit on sockets."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 65_536)), hard))
