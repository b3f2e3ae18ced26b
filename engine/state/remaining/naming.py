"""Giving open legs their ids."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, islice

from engine.state.flown.history import History
from engine.state.flown.legs import Sector
from engine.state.ids import leg_id
from engine.work import Hop


def named(
    history: History, aircraft: str, before: Sequence[Sector], hops: Iterable[Hop]
) -> list[Sector]:
    """The hops that follow the frozen legs and `before`. A standing leg keeps its id."""
    date, standing = history.state.day.date, history.standing
    taken = {leg.id for leg in (*history.flown[aircraft], *before)}
    flights = [leg for leg in standing.routes.get(aircraft, ()) if leg.kind == "flight"]
    legs = []
    for hop in hops:
        # A report may have changed a frozen leg, whose id then belongs to what it was before.
        kept = (
            leg.id
            for leg in flights
            if leg.shape == hop.shape and leg.id not in taken
            if not leg.frozen or leg.id in islice(_ids(date, aircraft, hop), len(flights))
        )
        unused = (id for id in _ids(date, aircraft, hop) if id not in standing.legs)
        id = next(id for id in chain(kept, unused) if id not in taken)
        taken.add(id)
        legs.append(Sector(hop.origin, hop.destination, hop.takeoff, hop.landing, hop.patients, id))
    return legs


def _ids(date: dt.date, aircraft: str, hop: Hop) -> Iterator[str]:
    """For the first, second and later legs of this shape."""
    content = hop.origin, hop.destination, *sorted(hop.patients)
    return (leg_id(date, aircraft, "flight", *content, occurrence) for occurrence in count())
