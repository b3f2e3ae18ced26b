"""Who is asking, and whether they are asking too often."""

import hmac
import time

from sqlalchemy import Connection

from repair_service.errors import TooFast, Unauthorized
from repair_service.roles import User
from repair_service.settings import Settings
from repair_service.store import tokens
from repair_service.store.database import Database

BURST_S = 10
"""A token may spend this many seconds of its rate at once."""


class Gate:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._rate_per_s = settings.max_rate_per_s
        self._configured = settings.token and tokens.digest(settings.token.get_secret_value())
        self._paid_until: dict[str, float] = {}

    async def identify(self, token: str) -> User:
        digest = self.revocable_digest(token)
        if digest is None:
            return User(name=tokens.CONFIGURED_NAME, role="administrator")
        if user := await self._database.reading(tokens.holder, digest):
            return user
        raise Unauthorized("the token is wrong or has been revoked", "token")

    def revocable_digest(self, token: str) -> str | None:
        """The token's digest, or None for SKYMEND_TOKEN, which the database knows nothing of."""
        digest = tokens.digest(token)
        return None if hmac.compare_digest(digest, self._configured or "") else digest

    def charge(self, user: User) -> None:
        """Count one request or message against the token's rate."""
        now = time.monotonic()
        paid_until = max(self._paid_until.get(user.name, now), now)
        if paid_until - now >= BURST_S:
            raise TooFast(f"more than {self._rate_per_s:g} requests a second on this token")
        self._paid_until[user.name] = paid_until + 1 / self._rate_per_s

    def first_token(self, connection: Connection) -> str | None:
        """Make an administrator's token if there has never been any way in."""
        self._database.lock(connection, "tokens")
        if self._configured or tokens.listed(connection):
            return None
        return tokens.create(connection, "admin", "administrator")
