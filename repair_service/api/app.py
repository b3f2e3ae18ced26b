"""The web application, where every router is mounted."""

from importlib.metadata import version

from fastapi import FastAPI

from repair_service.api import (
    advice,
    airports,
    bookings,
    crew,
    days,
    description,
    events,
    exports,
    health,
    live,
    nightly,
    plans,
    present,
    sheets,
    tokens,
    weather,
)
from repair_service.api.middleware import Middleware
from repair_service.api.refusals import EXCEPTION_HANDLERS
from repair_service.console import pages
from repair_service.live.messages import Errors
from repair_service.service import Service

ROUTERS = (
    health.router,
    days.router,
    airports.router,
    plans.router,
    events.router,
    live.router,
    advice.router,
    present.router,
    sheets.router,
    exports.router,
    bookings.router,
    nightly.router,
    weather.router,
    tokens.router,
    crew.router,
    description.router,
    pages.router,
)

_INTRODUCTION = """\
Holds each day's plan and repairs it as events arrive.

Plans are pushed over the websocket `/api/days/{date}/live`, whose messages are the schemas
`ClientMessage-Input` and `ServiceMessage`.
"""


def create_app(service: Service | None) -> FastAPI:
    """Without a service, the application can only describe itself."""
    app = description.DescribedApp(
        title="Skymend",
        version=version("skymend"),
        description=_INTRODUCTION,
        # FastAPI's own pages load their scripts from the internet.
        docs_url=None,
        redoc_url=None,
        # Its telemetry would record refused input, which may hold patients' notes.
        telemetry={"tracing": False, "metrics": False, "logs": False},
        exception_handlers=EXCEPTION_HANDLERS,
        generate_unique_id_function=lambda route: route.name,
        responses={
            "4XX": {"model": Errors, "description": "Refused. Nothing changed."},
            503: {"model": Errors, "description": "Try again in a moment."},
        },
    )
    app.state.service = service
    app.add_middleware(Middleware)
    for router in ROUTERS:
        app.include_router(router)
    return app
