"""The airports that the remaining work can use, and how each aircraft gets between them."""

from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np

from engine.legs.fees import fee_matrix, pays_fees
from engine.legs.fuel import may_refuel
from engine.legs.timing import turnaround_min
from engine.solver.kernel.profiles import Profile, matrices_for
from engine.work import Start, Work

_Ways = Mapping[tuple[str, str], Sequence[tuple[str, ...]]]


class Network:
    """`stops` are the airports of the patients and aircraft. Fuel stops are added as needed."""

    def __init__(
        self,
        work: Work,
        starts: Sequence[Start],
        stops: Iterable[str],
        fuel_stops: Collection[str] | None = None,
    ) -> None:
        self._work, stops = work, sorted(set(stops))
        ways = [_ways(work, start, stops, fuel_stops) for start in starts]
        calls = {way for own in ways for each in own.values() for way in each}
        called_at = {code for way in calls for code in way}
        self.airports = stops + sorted(called_at.difference(stops))
        self.number = {code: number for number, code in enumerate(self.airports)}
        self._numbered = {way: tuple(self.number[code] for code in way) for way in calls}
        self._places = np.ix_(*[[work.travel.index[code] for code in self.airports]] * 2)
        self.profiles = [self._profile(*each) for each in zip(starts, ways, strict=True)]
        """By start."""
        distinct = {_key(profile): profile for profile in self.profiles}
        layers = {key: layer for layer, key in enumerate(distinct)}
        self.layers = [layers[_key(profile)] for profile in self.profiles]
        """By start: its layer of the matrices, which it shares with all that are like it."""
        turnarounds = np.array([turnaround_min(work.day, c) for c in self.airports], np.int64)
        self.packed = matrices_for(list(distinct.values()), turnarounds)

    def _profile(self, start: Start, ways: _Ways) -> Profile:
        travel, timing = self._work.travel, self._work.timing
        aircraft, number = start.aircraft, self.number
        return Profile(
            travel.lawful_minutes(aircraft)[self._places],
            fee_matrix(travel, aircraft)[self._places] if pays_fees(travel, aircraft) else None,
            tuple(
                (number[origin], number[end], tuple(map(self._numbered.__getitem__, each)))
                for (origin, end), each in ways.items()
            ),
            tuple(
                (number[code], *period)
                for code in timing.closed_airports
                if code in number
                for period in timing.closures(aircraft, code)
            ),
            number[aircraft.base] if start.outages else None,
        )


def _ways(work: Work, start: Start, stops: Sequence[str], among: Collection[str] | None) -> _Ways:
    """For each pair that is out of range, and can be flown by fuel stops."""
    if not may_refuel(work.travel, start.aircraft):
        return {}
    fuel, wanted, ways = work.fuel_stops(start), set(stops), {}
    for origin in stops:
        for end, choices in fuel.beyond_range(origin).items():
            if end in wanted:
                ways[origin, end] = [
                    way.stops for way in choices if among is None or set(way.stops).issubset(among)
                ]
    return {pair: usable for pair, usable in ways.items() if usable}


def _key(profile: Profile) -> tuple[object, ...]:
    return tuple(part.tobytes() if isinstance(part, np.ndarray) else part for part in profile)
