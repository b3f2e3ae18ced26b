"""Who is signed in, and the tokens."""

from fastapi import APIRouter

from repair_service.access import tokens
from repair_service.access.roles import User
from repair_service.access.tokens import TokenRecord
from repair_service.api.access import Administrator, Running, Viewer
from repair_service.operations import logs

router = APIRouter(prefix="/api", tags=["access"])


@router.get("/me")
async def who_am_i(who: Viewer) -> User:
    return who


@router.get("/tokens")
async def list_tokens(service: Running, _: Administrator) -> list[TokenRecord]:
    return await service.database.reading(tokens.listed)


@router.delete("/tokens/{name}", status_code=204)
async def revoke_token(service: Running, who: Administrator, name: str) -> None:
    """Its sockets close."""
    await service.database.writing(tokens.revoke, name)
    logs.info("token revoked", name=name, sender=who.name)
    service.notifier.notify()
