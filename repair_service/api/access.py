"""The parameters by which a route gets the service, and a user of the role that it needs."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request
from fastapi.requests import HTTPConnection
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from repair_service.access.roles import Role, User
from repair_service.errors import Unauthorized
from repair_service.service import Service


async def _service(connection: HTTPConnection) -> Service:
    service: Service = connection.app.state.service
    return service


Running = Annotated[Service, Depends(_service)]
_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


async def _signed_in(request: Request, service: Running, bearer: _Bearer) -> User:
    if bearer is None:
        raise Unauthorized('send the header "Authorization: Bearer TOKEN"', "token")
    user = await service.authenticator.identify(bearer.credentials)
    request.state.user = user.name
    service.rate_limiter.count(user)
    return user


@dataclass(frozen=True)
class _AtLeast:
    role: Role

    async def __call__(self, user: Annotated[User, Depends(_signed_in)]) -> User:
        user.require(self.role)
        return user


Viewer = Annotated[User, Depends(_AtLeast("viewer"))]
Dispatcher = Annotated[User, Depends(_AtLeast("dispatcher"))]
Planner = Annotated[User, Depends(_AtLeast("planner"))]
Administrator = Annotated[User, Depends(_AtLeast("administrator"))]
