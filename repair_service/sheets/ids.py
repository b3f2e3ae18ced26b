"""Ids for the rows that have none."""

import base64
import hashlib
import itertools
from collections.abc import Collection, Iterator, Sequence

from engine import Day
from engine.model.day import Aircraft, Request


def with_ids(day: Day, unnamed: Collection[tuple[str, str]]) -> Day:
    def renamed(part: str, items: Sequence[Request | Aircraft]) -> Iterator[Request | Aircraft]:
        taken = {item.id for item in items}
        for item in items:
            id = item.id
            if (part, id) in unnamed:
                taken.add(id := next(free for free in _ids_for(item) if free not in taken))
            yield item.model_copy(update={"id": id})

    parts = ("requests", "aircraft")
    return day.model_copy(update={part: tuple(renamed(part, getattr(day, part))) for part in parts})


def _ids_for(item: Request | Aircraft) -> Iterator[str]:
    """A request gets the same id wherever it stands in whichever sheet."""
    if isinstance(item, Aircraft):
        return (f"{item.base}-{count}" for count in itertools.count(1))
    fields = item.model_dump_json(exclude={"id"}, exclude_defaults=True)
    stem = "R" + base64.b32encode(hashlib.sha256(fields.encode()).digest()).decode()[:6]
    return itertools.chain([stem], (f"{stem}-{count}" for count in itertools.count(2)))
