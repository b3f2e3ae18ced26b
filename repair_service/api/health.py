"""Health, which is open to all, metrics, and the state of the webhooks."""

import asyncio
from typing import Literal

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from pydantic import BaseModel

from repair_service.api.access import Administrator, Running, Viewer
from repair_service.errors import Unavailable
from repair_service.store import days, outbox
from repair_service.store.outbox import WebhookState

router = APIRouter(tags=["health"])


class Health(BaseModel):
    status: Literal["alive", "ready"]


@router.get("/healthz")
async def alive() -> Health:
    return Health(status="alive")


@router.get("/readyz")
async def ready(service: Running) -> Health:
    """503 until the solver is warm, while the database is lost, and while stopping."""
    if not service.ready:
        raise Unavailable("the solver is warming up, or the service is stopping")
    try:
        await service.database.reading(days.heads_behind)
    except Unavailable:
        # The driver's message names hosts and users, and this route needs no token.
        raise Unavailable("the database cannot be read") from None
    return Health(status="ready")


@router.get("/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}})
async def metrics(service: Running, _: Viewer) -> Response:
    """In Prometheus's text format."""
    text = await asyncio.to_thread(generate_latest, service.metrics.registry)
    return Response(text, media_type=CONTENT_TYPE_PLAIN_0_0_4)


@router.get("/api/webhooks")
async def list_webhooks(service: Running, _: Administrator) -> list[WebhookState]:
    """How each is faring. Only the service's settings can add one, or show its address."""
    return [
        await service.database.reading(outbox.state, name) for name in service.settings.webhooks
    ]
