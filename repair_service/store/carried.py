"""Which requests of different days are one patient, who was carried over from each to the next.

Writers hold the lock "seed".
"""

import datetime as dt
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from pydantic import TypeAdapter
from sqlalchemy import Connection, delete, insert, or_, select

from engine.model.airports import Airport
from repair_service.store.tables import carried

_AIRPORTS = TypeAdapter(tuple[Airport, ...])


class Entry(NamedTuple):
    date: dt.date
    request: str


def record(connection: Connection, old: Entry, new: Entry, airports: Sequence[Airport]) -> None:
    """`airports` are those of the trip, which the new day may not know."""
    key = {"date": old.date, "request": old.request, "to_date": new.date}
    connection.execute(delete(carried).filter_by(**key))
    listed = _AIRPORTS.dump_json(tuple(airports)).decode()
    connection.execute(insert(carried), key | {"to_request": new.request, "airports": listed})


def into(connection: Connection, date: dt.date) -> dict[str, tuple[Airport, ...]]:
    """The airports of each request that was carried over to the date, by its id there."""
    rows = connection.execute(select(carried).where(carried.c.to_date == date))
    return {row.to_request: _AIRPORTS.validate_json(row.airports) for row in rows}


def other_entries(
    connection: Connection, date: dt.date, requests: Collection[str]
) -> Iterator[tuple[str, Entry]]:
    """Each of these requests that is part of a chain, with each other entry in that chain."""
    for request in sorted({e.request for e in _linked(connection, date)} & set(requests)):
        chain = [Entry(date, request)]
        for entry in chain:
            chain += (e for e in _linked(connection, entry.date).get(entry, ()) if e not in chain)
        yield from ((request, entry) for entry in chain[1:])


def _linked(connection: Connection, date: dt.date) -> dict[Entry, list[Entry]]:
    """For each entry of the date, those that it came from or went to."""
    linked: dict[Entry, list[Entry]] = {}
    touching = select(carried).where(or_(carried.c.date == date, carried.c.to_date == date))
    for row in connection.execute(touching):
        here, there = Entry(row.date, row.request), Entry(row.to_date, row.to_request)
        if here.date != date:
            here, there = there, here
        linked.setdefault(here, []).append(there)
    return linked
