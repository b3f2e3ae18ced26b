"""Every way to make a trip that is beyond an aircraft's range."""

from itertools import pairwise, permutations

from tests.brute_force.world import World
from tests.worlds import Json

Path = tuple[str, ...]


def paths(world: World, aircraft: Json, origin: str, to: str) -> list[Path]:
    """The airports of each, from `origin` to `to`."""
    if world.in_range(aircraft, origin, to):
        return [(origin, to)]
    fuel = [c for c, a in world.airports.items() if a.get("fuel") and c not in (origin, to)]
    every = ((origin, *stops, to) for n in range(len(fuel)) for stops in permutations(fuel, n + 1))
    return [p for p in every if all(world.can_fly(aircraft, *leg) for leg in pairwise(p))]


def elapsed_min(world: World, aircraft: Json, path: Path) -> int:
    return _flight_min(world, aircraft, path) + sum(map(world.turnaround, path[1:-1]))


def unbeaten(world: World, aircraft: Json, choices: list[Path]) -> list[Path]:
    """A worse way could spare detention by wasting time in the air, so the rules leave it out."""

    def measures(path: Path) -> tuple[float, ...]:
        fees = round(sum(world.fees(aircraft, *leg) for leg in pairwise(path)), 6)
        return (
            elapsed_min(world, aircraft, path),
            len(path),
            _flight_min(world, aircraft, path),
            fees,
        )

    def closable(path: Path) -> set[str]:
        return {stop for stop in path[1:-1] if world.closed(aircraft["id"], stop)}

    def beats(one: Path, other: Path) -> bool:
        no_worse = all(a <= b for a, b in zip(measures(one), measures(other), strict=True))
        first = (measures(one), one) < (measures(other), other)
        return first and no_worse and closable(one) <= closable(other)

    return [path for path in choices if not any(beats(other, path) for other in choices)]


def _flight_min(world: World, aircraft: Json, path: Path) -> int:
    return sum(world.flight_min(aircraft, *leg) for leg in pairwise(path))
