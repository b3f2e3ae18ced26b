"""What surrounds every HTTP answer: security headers, a limit of size and a line in the log."""

import time

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from engine import Problem
from repair_service.api.bodies import MAX_BODY_BYTES
from repair_service.api.refusals import error_response
from repair_service.errors import FAULT
from repair_service.operations import logs

SECURITY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}
_UNLOGGED = ("/healthz", "/readyz", "/metrics")


class Middleware:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        began, status = time.monotonic(), 0

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status, headers = message["status"], MutableHeaders(scope=message)
                for name, value in SECURITY_HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        try:
            await self._app(scope, _limited(scope, receive), send_with_headers)
        except ClientDisconnect:
            return
        except Exception:
            logs.exception("request failed")
            if not status:
                await error_response(500, Problem(field="", message=FAULT))(
                    scope, receive, send_with_headers
                )
        # The route's pattern is logged, because a path or query may hold a token or a note.
        route = getattr(scope.get("route"), "path", None)
        if route not in _UNLOGGED:
            logs.info(
                "request",
                method=scope["method"],
                route=route,
                status=status,
                user=scope.get("state", {}).get("user"),
                seconds=round(time.monotonic() - began, 4),
            )


def _limited(scope: Scope, receive: Receive) -> Receive:
    """Starlette's own limit answers in plain text, without the limit or our headers."""
    declared, received = int(Headers(scope=scope).get("content-length", 0)), 0

    async def receive_within_limit() -> Message:
        nonlocal received
        if max(declared, received) > MAX_BODY_BYTES:
            raise HTTPException(413, f"is larger than the limit of {MAX_BODY_BYTES // 2**20} MiB")
        message = await receive()
        received += len(message.get("body", b""))
        return message

    return receive_within_limit
