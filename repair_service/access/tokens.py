"""Named tokens. Only a digest of each is kept."""

import datetime as dt
import hashlib
import re
import secrets

from pydantic import BaseModel
from sqlalchemy import Connection, bindparam, delete, insert, select, update

from engine.model.errors import did_you_mean
from repair_service.access.roles import Crew, Role, User
from repair_service.clock import utc_now
from repair_service.errors import Conflict, NotFound, Refusal
from repair_service.store.tables import crew_links, tokens

NAME_PATTERN = r"^\w[\w .@'-]{0,63}$"
CONFIGURED_NAME = "administrator"
"""The user name that SKYMEND_TOKEN has."""
_CREW = "crew"
"""Stored in place of a role, so that a token whose aircraft is lost can do nothing."""


class TokenRecord(BaseModel):
    name: str
    role: Role
    """A crew's link is listed as `viewer`, though it reads only its own aircraft."""
    aircraft: str | None = None
    """Only a crew's link has one."""
    created_at: dt.datetime
    revoked_at: dt.datetime | None


_IN_FORCE = tokens.c.revoked_at.is_(None)
_DIGESTS = select(tokens.c.digest).where(_IN_FORCE)
_HELD = (_IN_FORCE, tokens.c.digest == bindparam("of"))
_HOLDER = select(tokens.c.name, tokens.c.role).where(*_HELD, tokens.c.role != _CREW)
_CREW_HOLDER = select(crew_links).join(tokens).where(*_HELD, tokens.c.role == _CREW)


def digest(token: str) -> str:
    # A token is 256 random bits, so a slow hash and a salt would add nothing.
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def create(connection: Connection, name: str, role: Role) -> str:
    """Make a token, which cannot be read back later. A revoked name may be used again."""
    if not re.fullmatch(NAME_PATTERN, name):
        raise Refusal("a name is up to 64 letters, digits, spaces and . @ ' - _", "name")
    if name == CONFIGURED_NAME:
        raise Conflict(f'"{name}" is the name of SKYMEND_TOKEN. Choose another', "name")
    return _store(connection, name, role)


def crew_name(aircraft: str) -> str:
    """The name of an aircraft's link, which the log gives as the sender of its reports."""
    return f"crew of {aircraft}"


def create_for_crew(connection: Connection, aircraft: str) -> str:
    """Make the token of an aircraft's link. An aircraft has one at a time."""
    token = _store(connection, crew_name(aircraft), _CREW)
    connection.execute(insert(crew_links).values(name=crew_name(aircraft), aircraft=aircraft))
    return token


def _store(connection: Connection, name: str, role: str) -> str:
    if connection.scalar(_DIGESTS.where(tokens.c.name == name)):
        raise Conflict(f'"{name}" already has a token. Revoke it first', "name")
    token = f"sky_{secrets.token_urlsafe(32)}"
    connection.execute(delete(crew_links).where(crew_links.c.name == name))
    connection.execute(delete(tokens).where(tokens.c.name == name))
    connection.execute(
        insert(tokens).values(name=name, role=role, digest=digest(token), created_at=utc_now())
    )
    return token


def revoke(connection: Connection, name: str) -> None:
    names = [record.name for record in listed(connection)]
    if name not in names:
        raise NotFound(f'no token is named "{name}".{did_you_mean(name, names)}', "name")
    connection.execute(
        update(tokens).where(_IN_FORCE, tokens.c.name == name).values(revoked_at=utc_now())
    )


def revoke_for_crew(connection: Connection, aircraft: str) -> None:
    if not any(record.aircraft == aircraft for record in listed(connection)):
        raise NotFound(f"{aircraft} has no link", "aircraft")
    revoke(connection, crew_name(aircraft))


def listed(connection: Connection) -> list[TokenRecord]:
    query = select(tokens, crew_links.c.aircraft).outerjoin(crew_links).order_by(tokens.c.name)
    return [
        TokenRecord(**row._asdict() | {"role": "viewer" if row.role == _CREW else row.role})
        for row in connection.execute(query)
    ]


def holder(connection: Connection, token_digest: str) -> User | None:
    row = connection.execute(_HOLDER, {"of": token_digest}).first()
    return None if row is None else User(name=row.name, role=row.role)


def crew_holder(connection: Connection, token_digest: str) -> Crew | None:
    row = connection.execute(_CREW_HOLDER, {"of": token_digest}).first()
    return None if row is None else Crew(name=row.name, aircraft=row.aircraft)


def digests_in_force(connection: Connection) -> set[str]:
    return set(connection.scalars(_DIGESTS))
