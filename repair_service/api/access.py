"""The parameters by which a route gets the service, and a user of the role that it needs."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Annotated, TypeVar

from fastapi import Depends, Request
from fastapi.requests import HTTPConnection
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from repair_service.access.roles import Crew, Role, User
from repair_service.errors import Unauthorized
from repair_service.service import Service

Holder = TypeVar("Holder", User, Crew)


async def _service(connection: HTTPConnection) -> Service:
    service: Service = connection.app.state.service
    return service


Running = Annotated[Service, Depends(_service)]
_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


async def _signed_in(request: Request, service: Running, bearer: _Bearer) -> User:
    return await _admit(request, service, bearer, service.authenticator.identify)


async def _crew(request: Request, service: Running, bearer: _Bearer) -> Crew:
    return await _admit(request, service, bearer, service.authenticator.identify_crew)


async def _admit(
    request: Request,
    service: Service,
    bearer: HTTPAuthorizationCredentials | None,
    identify: Callable[[str], Awaitable[Holder]],
) -> Holder:
    if bearer is None:
        raise Unauthorized('send the header "Authorization: Bearer TOKEN"', "token")
    user = await identify(bearer.credentials)
    request.state.user = user.name
    service.rate_limiter.count(user)
    return user


@dataclass(frozen=True)
class _AtLeast:
    role: Role

    async def __call__(self, user: Annotated[User, Depends(_signed_in)]) -> User:
        user.require(self.role)
        return user


LinkedCrew = Annotated[Crew, Depends(_crew)]
Viewer = Annotated[User, Depends(_AtLeast("viewer"))]
Dispatcher = Annotated[User, Depends(_AtLeast("dispatcher"))]
Planner = Annotated[User, Depends(_AtLeast("planner"))]
Administrator = Annotated[User, Depends(_AtLeast("administrator"))]
