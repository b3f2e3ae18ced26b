"""Fuel stops: the ways between two airports that lie beyond an aircraft's range.

Which way is best depends on the hour and on who is on board, so a route chooses among several. A
way is left out only if another has no more stops, is no slower in all or in the air, costs no more
in fees, and calls at no airport with a closure that it does not call at too.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from heapq import heappop, heappush
from itertools import compress
from typing import NamedTuple

import numpy as np

from engine.legs.fees import fee_matrix
from engine.legs.timing import turnaround_min
from engine.legs.travel import NO_LEG, Travel
from engine.model.day import Aircraft

_MOST_THAT_MAY_CLOSE = 5
"""Of the ways between two airports that call at one with a closure, only the quickest are kept."""


class Way(NamedTuple):
    """Ways sort by these fields, so the quickest comes first."""

    elapsed_min: int
    """From its first takeoff to its last landing, with no waiting."""
    legs: int
    flight_min: int
    fees: float
    stops: tuple[str, ...]
    """Its fuel stops, in order."""


class _Network(NamedTuple):
    """All that an aircraft's ways depend on, as a key for the cache."""

    codes: tuple[str, ...]
    minutes: bytes
    fees: bytes
    out_of_range: bytes
    turnarounds: tuple[int | None, ...]
    """`None` where there is no fuel."""
    closable: frozenset[str]


class FuelStops:
    """One aircraft's. `expected` is a leg that its crew has been told of, as two airports."""

    def __init__(
        self, travel: Travel, aircraft: Aircraft, expected: tuple[str, str] | None = None
    ) -> None:
        self._travel, self._aircraft, self._expected = travel, aircraft, expected
        self._network = _network(travel, aircraft) if may_refuel(travel, aircraft) else None

    def ways(self, origin: str, destination: str) -> Sequence[Way]:
        """The nonstop leg if that is in range, or else the ways by fuel stops. Perhaps none."""
        travel, aircraft = self._travel, self._aircraft
        if travel.can_fly(aircraft, origin, destination):
            minutes = travel.flight_min(aircraft, origin, destination)
            return [Way(minutes, 1, minutes, 0.0, ())]
        return self.beyond_range(origin).get(destination, [])

    def beyond_range(self, origin: str) -> Mapping[str, Sequence[Way]]:
        """`ways` to each airport that is out of range."""
        if self._network is None:
            return {}
        ways = _ways_from(self._network, origin, None)
        if self._expected and self._expected[0] == origin:
            # That leg needs no notice, so it may be the best although another is quicker.
            known = _ways_from(self._network, origin, self._expected[1])
            return {to: list(dict.fromkeys([*known[to], *ways[to]])) for to in ways}
        return ways


def may_refuel(travel: Travel, aircraft: Aircraft) -> bool:
    return aircraft.max_leg_nm is not None and any(each.fuel for each in travel.day.airports)


def _network(travel: Travel, aircraft: Aircraft) -> _Network:
    day = travel.day
    closed = {closure.airport for closure in day.closures if closure.applies_to(aircraft.id)}
    return _Network(
        tuple(travel.index),
        travel.lawful_minutes(aircraft).tobytes(),
        fee_matrix(travel, aircraft).tobytes(),
        travel.out_of_range(aircraft).tobytes(),
        tuple(turnaround_min(day, a.code) if a.fuel else None for a in day.airports),
        frozenset(airport.code for airport in day.airports if airport.fuel) & closed,
    )


@lru_cache(maxsize=32)
def _legs(network: _Network) -> Mapping[str, Sequence[tuple[str, int, float]]]:
    """From each airport: where the aircraft can fly nonstop, with the minutes and the fees."""
    codes = network.codes
    minutes = np.frombuffer(network.minutes, np.int64).reshape(len(codes), -1).tolist()
    fees = np.frombuffer(network.fees, np.float64).reshape(len(codes), -1).tolist()
    return {
        origin: [x for x in zip(codes, minutes[row], fees[row], strict=True) if 0 < x[1] < NO_LEG]
        for row, origin in enumerate(codes)
    }


@lru_cache(maxsize=2048)
def _ways_from(network: _Network, origin: str, first_stop: str | None) -> Mapping[str, list[Way]]:
    """Label setting, quickest first, so that a way is only ever beaten by one found before it."""
    legs, turnarounds = _legs(network), dict(zip(network.codes, network.turnarounds, strict=True))
    rows = np.frombuffer(network.out_of_range, np.bool_).reshape(len(network.codes), -1)
    far = list(compress(network.codes, rows[network.codes.index(origin)]))
    found: dict[str, list[Way]] = {
        code: [] for code in network.codes if code in far or turnarounds[code] is not None
    }
    queue = sorted(
        (Way(minutes, 1, minutes, fees, ()), to)
        for to, minutes, fees in legs[origin]
        if first_stop in (None, to) and to in found
    )
    nonstop = {to: (way.flight_min, way.fees) for way, to in queue}
    while queue and far:
        way, here = heappop(queue)
        if _is_beaten(way, found[here], network.closable):
            continue
        found[here].append(way)
        if (turnaround := turnarounds[here]) is None:
            continue
        elapsed_min, stops = way.elapsed_min + turnaround, (*way.stops, here)
        for to, minutes, fees in legs[here]:
            if to not in found:
                continue
            aloft_min, paid = way.flight_min + minutes, way.fees + fees
            direct = nonstop.get(to)
            is_beaten = direct and direct[0] <= aloft_min and direct[1] <= paid
            if not (is_beaten or to == origin or to in stops):
                longer = Way(elapsed_min + minutes, way.legs + 1, aloft_min, paid, stops)
                heappush(queue, (longer, to))
    return {code: found[code] for code in far}


def _is_beaten(way: Way, quicker: Sequence[Way], closable: frozenset[str]) -> bool:
    exposed = closable.intersection(way.stops)
    others_exposed = 0
    for other in quicker:
        theirs = closable.intersection(other.stops)
        no_worse = other.legs <= way.legs and other.flight_min <= way.flight_min
        if no_worse and other.fees <= way.fees + 1e-9 and theirs <= exposed:
            return True
        others_exposed += bool(theirs)
    return bool(exposed) and others_exposed >= _MOST_THAT_MAY_CLOSE
