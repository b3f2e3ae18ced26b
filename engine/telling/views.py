"""A briefing, as each crew and each patient sees it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from engine.model.log import Briefing
from engine.state.flown.legs import Routes, Sector


class Trip(NamedTuple):
    """A patient's time on one aircraft."""

    aircraft: str
    first: Sector
    last: Sector


@dataclass(frozen=True)
class View:
    briefing: Briefing

    @cached_property
    def routes(self) -> Routes:
        return {route.aircraft: list(map(Sector.of, route.legs)) for route in self.briefing.routes}

    @cached_property
    def trips(self) -> Mapping[str, Sequence[Trip]]:
        """By request id, in order."""
        flights = ((leg, aircraft) for aircraft, legs in self.routes.items() for leg in legs)
        trips: dict[str, list[Trip]] = defaultdict(list)
        for leg, aircraft in sorted(flights, key=lambda flight: flight[0].takeoff):
            for patient in leg.patients:
                own = trips[patient]
                first = own.pop().first if own and own[-1].aircraft == aircraft else leg
                own.append(Trip(aircraft, first, leg))
        return dict(trips)
