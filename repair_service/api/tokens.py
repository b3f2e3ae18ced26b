"""Who is signed in, the tokens, and the crews' links."""

from fastapi import APIRouter

from engine.model.fields import Document, Name
from engine.model.parsing import parse
from engine.model.plan import Output
from repair_service.access import tokens
from repair_service.access.roles import Role, User
from repair_service.access.tokens import TokenRecord
from repair_service.api.access import Administrator, Dispatcher, Running, Viewer
from repair_service.api.bodies import JsonBody, body_of
from repair_service.operations import logs

router = APIRouter(prefix="/api", tags=["access"])


class TokenOrder(Document):
    name: str
    role: Role


class CrewLinkOrder(Document):
    aircraft: Name


class NewToken(Output):
    name: str
    token: str
    """Shown only this once. A crew's link is the service's address, then `/crew#` and this."""


@router.get("/me")
async def who_am_i(who: Viewer) -> User:
    return who


@router.get("/tokens")
async def list_tokens(service: Running, _: Administrator) -> list[TokenRecord]:
    return await service.database.reading(tokens.listed)


@router.post("/tokens", status_code=201, openapi_extra=body_of(TokenOrder))
async def create_token(service: Running, who: Administrator, document: JsonBody) -> NewToken:
    order = parse(TokenOrder, document, None)
    token = await service.database.writing(tokens.create, order.name, order.role)
    logs.info("token created", name=order.name, sender=who.name)
    return NewToken(name=order.name, token=token)


@router.delete("/tokens/{name:path}", status_code=204)
async def revoke_token(service: Running, who: Administrator, name: str) -> None:
    """Its sockets close."""
    await service.database.writing(tokens.revoke, name)
    logs.info("token revoked", name=name, sender=who.name)
    service.notifier.notify()


@router.get("/crew-links")
async def list_crew_links(service: Running, _: Dispatcher) -> list[TokenRecord]:
    """Those in force."""
    records = await service.database.reading(tokens.listed)
    return [record for record in records if record.aircraft and not record.revoked_at]


@router.post("/crew-links", status_code=201, openapi_extra=body_of(CrewLinkOrder))
async def create_crew_link(service: Running, who: Dispatcher, document: JsonBody) -> NewToken:
    """409 while the aircraft has a link in force."""
    aircraft = parse(CrewLinkOrder, document, None).aircraft
    token = await service.database.writing(tokens.create_for_crew, aircraft)
    logs.info("token created", name=tokens.crew_name(aircraft), sender=who.name)
    return NewToken(name=tokens.crew_name(aircraft), token=token)


@router.delete("/crew-links/{aircraft:path}", status_code=204)
async def revoke_crew_link(service: Running, who: Dispatcher, aircraft: str) -> None:
    await service.database.writing(tokens.revoke_for_crew, aircraft)
    logs.info("token revoked", name=tokens.crew_name(aircraft), sender=who.name)
