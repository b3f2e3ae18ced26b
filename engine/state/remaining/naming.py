"""Giving open legs their ids."""

from collections.abc import Iterable, Sequence
from itertools import chain, count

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
        kept = (leg.id for leg in flights if leg.shape == hop.shape)
        content = hop.origin, hop.destination, *sorted(hop.patients)
        fresh = (leg_id(date, aircraft, "flight", *content, occurrence) for occurrence in count())
        unused = (id for id in fresh if id not in standing.legs)
        id = next(id for id in chain(kept, unused) if id not in taken)
        taken.add(id)
        legs.append(Sector(hop.origin, hop.destination, hop.takeoff, hop.landing, hop.patients, id))
    return legs
