"""An instance, its file format, and its rules stated apart from the optimiser."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from engine import InputError
from engine.model.day import MAX_AIRCRAFT, MAX_REQUESTS

_HEADER = ("vehicles", "requests", "longest route", "capacity", "longest ride")
_LARGEST_NUMBER = 100_000
_SLACK = 1e-3


class Node(NamedTuple):
    id: float
    x: float
    y: float
    service: float
    demand: float
    earliest: float
    latest: float


@dataclass(frozen=True)
class Instance:
    vehicles: int
    max_duration: float
    capacity: int
    max_ride: float
    nodes: tuple[Node, ...]
    """The depot, the pickups, their dropoffs in the same order, and the depot again."""

    @property
    def requests(self) -> int:
        return len(self.nodes) // 2 - 1

    def distance(self, origin: int, to: int) -> float:
        a, b = self.nodes[origin], self.nodes[to]
        return math.hypot(a.x - b.x, a.y - b.y)

    def cost(self, routes: Sequence[Sequence[int]]) -> float:
        return sum(self.distance(*leg) for route in routes for leg in pairwise(route))

    def allows(self, route: Sequence[int]) -> bool:
        """Whether the route keeps the pairs, the capacity and, with some schedule, every time."""
        place = {node: index for index, node in enumerate(route)}
        pickups = [node for node in route if 1 <= node <= self.requests]
        paired = all(place[p] < place.get(p + self.requests, -1) for p in pickups)
        if not paired or len(route) != 2 * len(pickups) + 2:
            return False
        if max(accumulate(self.nodes[node].demand for node in route)) > self.capacity:
            return False
        rides = [
            (place[p], place[p + self.requests], self.max_ride + self.nodes[p].service)
            for p in pickups
        ]
        # Each triple says: start[after] >= start[before] + wait. Bellman–Ford solves the system.
        waits = [
            (off, on, -most) for on, off, most in [*rides, (0, len(route) - 1, self.max_duration)]
        ]
        waits += [
            (index, index + 1, self.nodes[a].service + self.distance(a, b))
            for index, (a, b) in enumerate(pairwise(route))
        ]
        start = [self.nodes[node].earliest for node in route]
        for _ in route:
            for before, after, wait in waits:
                start[after] = max(start[after], start[before] + wait)
        settled = all(
            start[after] >= start[before] + wait - _SLACK for before, after, wait in waits
        )
        return settled and all(
            start[i] <= self.nodes[n].latest + _SLACK for i, n in enumerate(route)
        )


def parse_instance(text: str) -> Instance:
    """The header may count requests or their nodes, and the last depot may be left out."""
    lines = [
        (number, line.split()) for number, line in enumerate(text.split("\n"), 1) if line.strip()
    ]
    if len(lines) < 2:
        raise InputError.at("", "needs a header and a row for the depot")
    vehicles, count, max_duration, capacity, max_ride = _numbers(*lines[0], _HEADER)
    nodes = [Node(*_numbers(*line, Node._fields)) for line in lines[1:]]
    requests = (len(nodes) - 1) // 2
    header = f"line {lines[0][0]}"
    if count not in (requests, 2 * requests):
        raise InputError.at(header, f"counts {count:g} requests, but {len(nodes)} rows follow")
    for name, value, most in (
        ("vehicles", vehicles, MAX_AIRCRAFT),
        ("requests", requests, MAX_REQUESTS),
        ("capacity", capacity, 1000),
    ):
        if value % 1 or not 1 <= value <= most:
            raise InputError.at(
                header, f"{name} is {value:g}; give a whole number from 1 to {most}"
            )
    for index, (number, _) in enumerate(lines[1:]):
        for fault in _faults(nodes, index, requests):
            raise InputError.at(f"line {number}", fault)
    if len(nodes) % 2:
        nodes.append(nodes[0]._replace(id=len(nodes)))
    return Instance(int(vehicles), max_duration, int(capacity), max_ride, tuple(nodes))


def _numbers(line: int, words: list[str], names: Sequence[str]) -> Iterator[float]:
    if len(words) != len(names):
        raise InputError.at(
            f"line {line}", f"has {len(words)} values, not {len(names)}: {', '.join(names)}"
        )
    for name, word in zip(names, words, strict=True):
        try:
            value = float(word)
        except ValueError:
            value = math.nan
        least = -_LARGEST_NUMBER if name in ("x", "y", "demand") else 0
        if not least <= value <= _LARGEST_NUMBER:
            raise InputError.at(
                f"line {line}, {name}",
                f'"{word[:20]}" is not a number from {least} to {_LARGEST_NUMBER}',
            )
        yield value


def _faults(nodes: Sequence[Node], index: int, requests: int) -> Iterator[str]:
    node = nodes[index]
    if node.id != index:
        yield f"the id is {node.id:g} where {index} is due"
    if node.latest < node.earliest:
        yield f"the window ends at {node.latest:g}, before it starts at {node.earliest:g}"
    if 1 <= index <= requests:
        if node.demand % 1 or node.demand < 1:
            yield f"a pickup's demand is a whole number above 0, not {node.demand:g}"
    elif node.demand != (
        due := -nodes[index - requests].demand if 0 < index <= 2 * requests else 0
    ):
        yield f"the demand is {node.demand:g} where {due:g} is due"
