"""Who may do what. Each role includes those before it."""

from typing import Literal, get_args

from pydantic import BaseModel

from repair_service.errors import Forbidden

Role = Literal["viewer", "dispatcher", "planner", "administrator"]
ROLES: tuple[Role, ...] = get_args(Role)


class User(BaseModel, frozen=True):
    name: str
    role: Role

    def require(self, role: Role) -> None:
        if ROLES.index(self.role) < ROLES.index(role):
            raise Forbidden(f"this needs the role {role}, and {self.name} has the role {self.role}")


class Crew(BaseModel, frozen=True):
    """The holder of a crew's link. It has no role, so no route that asks for one admits it."""

    name: str
    aircraft: str
