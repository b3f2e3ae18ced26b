"""Ids and codes that look alike are one name. A day keeps the spelling that it first received."""

import unicodedata
from collections.abc import Callable, Collection
from typing import Literal, TypeVar

from pydantic import BaseModel

Named = Literal["request", "aircraft", "event"]
Model = TypeVar("Model", bound=BaseModel)

_DASHES = (*range(0x2010, 0x2016), 0x2212)
# These are drawn as nothing, and yet pass `str.isprintable`.
_INVISIBLE = (0x034F, 0x115F, 0x1160, 0x3164, 0xFFA0, *range(0xFE00, 0xFE10))
_PLAIN_DASHES, _VISIBLE = dict.fromkeys(_DASHES, "-"), dict.fromkeys(_INVISIBLE)

_NAMED_BY_FIELD: dict[str, Named] = {
    "request": "request",
    "requests": "request",
    "patients": "request",
    "return_of": "request",
    "aircraft": "aircraft",
    "event": "event",
}


def normal_form(name: str) -> str:
    """What names are compared by: Unicode's NFKC, with one kind of dash and nothing invisible."""
    if name.isascii():
        return name
    return unicodedata.normalize("NFKC", name.translate(_VISIBLE)).translate(_PLAIN_DASHES)


def spelled(name: str, known: Collection[str]) -> str:
    """The known name that looks like this one, or else this one.

    An exact match comes first, since a stored day may hold two names that look alike.
    """
    if name in known:
        return name
    form = normal_form(name)
    return next((other for other in known if normal_form(other) == form), name)


def respelled(
    document: Model, spell: Callable[[Named, str], str], of: Named | None = None
) -> Model:
    """The document with `spell` applied to every id in it. `of` says what its own `id` names."""

    def visit(value: object, named: Named | None) -> object:
        if isinstance(value, BaseModel):
            return respelled(value, spell, named)
        if isinstance(value, tuple):
            return tuple(visit(item, named) for item in value)
        return spell(named, value) if named and isinstance(value, str) else value

    named = {**_NAMED_BY_FIELD, "id": of}
    changes = {
        field: new for field, old in document if (new := visit(old, named.get(field))) != old
    }
    return document.model_copy(update=changes) if changes else document
