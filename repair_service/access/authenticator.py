"""Which user a token belongs to."""

import hmac

from sqlalchemy import Connection

from repair_service.access import tokens
from repair_service.access.roles import Crew, User
from repair_service.errors import Unauthorized
from repair_service.settings import Settings
from repair_service.store.database import Database


class Authenticator:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._configured = settings.token and tokens.digest(settings.token.get_secret_value())

    async def identify(self, token: str) -> User:
        digest = self.revocable_digest(token)
        if digest is None:
            return User(name=tokens.CONFIGURED_NAME, role="administrator")
        if user := await self._database.reading(tokens.holder, digest):
            return user
        if await self._database.reading(tokens.crew_holder, digest):
            raise Unauthorized("this is a crew's link, which opens only the crew's page", "token")
        raise Unauthorized("the token is wrong or has been revoked", "token")

    async def identify_crew(self, token: str) -> Crew:
        if crew := await self._database.reading(tokens.crew_holder, tokens.digest(token)):
            return crew
        raise Unauthorized("this is not a crew's link, or it has been revoked", "token")

    def revocable_digest(self, token: str) -> str | None:
        """The token's digest, or None for SKYMEND_TOKEN, which the database knows nothing of."""
        digest = tokens.digest(token)
        return None if hmac.compare_digest(digest, self._configured or "") else digest

    def first_token(self, connection: Connection) -> str | None:
        """Make an administrator's token if none is configured and none was ever stored."""
        self._database.lock(connection, "tokens")
        if self._configured or any(not record.aircraft for record in tokens.listed(connection)):
            return None
        return tokens.create(connection, "admin", "administrator")
