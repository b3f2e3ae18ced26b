"""What the checker reports."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

Unit = Literal["min", "nm", "legs", "stretchers", "escorts", "requests", "money"]


class Violation(BaseModel):
    """One broken rule."""

    model_config = ConfigDict(frozen=True, use_attribute_docstrings=True)

    rule: str
    message: str
    aircraft: str | None = None
    request: str | None = None
    leg: str | None = None
    excess: float | None = None
    """The size of the breach, where it has one."""
    unit: Unit | None = None

    def __str__(self) -> str:
        return self.message
