"""New values for some of a document's fields. A field that is left out keeps its value."""

from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, create_model
from pydantic_core import MISSING

from engine.model.airports import Airport
from engine.model.day import Aircraft, Request, Rules
from engine.model.fields import Document

Amended = TypeVar("Amended", bound=BaseModel)


class Amendment(Document):
    """Some of a document's fields. Any other value of a field replaces the old one whole."""

    # These classes have no source, and pydantic's search for it would take longer than a solve.
    model_config = ConfigDict(use_attribute_docstrings=False)


def _changes_to(document: type[Document], *, fixed: tuple[str, ...] = ()) -> Any:
    """The document's own fields and limits, none of them required."""
    fields: dict[str, Any] = {}
    for name, field in document.model_fields.items():
        kind: Any = field.annotation
        if isinstance(kind, type) and issubclass(kind, Document):
            kind = _changes_to(kind)
        if name not in fixed:
            described = Field(description=field.description)
            fields[name] = (Annotated[(kind, *field.metadata, described)], MISSING)
    name = f"{document.__name__}Changes"
    # Pickle looks a class up by its module and name.
    globals()[name] = create_model(name, __base__=Amendment, __module__=__name__, **fields)
    return globals()[name]


RequestChanges: Any = _changes_to(Request, fixed=("id",))
AircraftChanges: Any = _changes_to(Aircraft, fixed=("id", "base", "airframe", "start_airport"))
AirportChanges: Any = _changes_to(Airport, fixed=("code", "lat", "lon"))
RulesChanges: Any = _changes_to(Rules)


def amended(document: Amended, changes: Document) -> Amended:
    return document.model_copy(
        update={
            name: amended(getattr(document, name), new) if isinstance(new, Amendment) else new
            for name, new in changes
            if new is not MISSING
        }
    )
