"""Which of a route's landings are only for fuel."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from engine.legs.travel import Travel
from engine.model.day import Aircraft
from engine.state.flown.legs import Sector


def fuel_stops(travel: Travel, aircraft: Aircraft, legs: Sequence[Sector]) -> Iterator[str]:
    """The ids of the legs that land for fuel, on a way that is too long to fly nonstop."""
    for (kind, _), alike in groupby(legs, lambda leg: (leg.kind, leg.patients)):
        *stopping, last = run = list(alike)
        if kind == "flight" and not travel.in_range(aircraft, run[0].origin, last.destination):
            yield from (leg.id for leg in stopping if travel.airport(leg.destination).fuel)
