"""Building the matrices that `legs.py` reads, with the lower bounds that go with them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.solver.kernel.jit import Floats, Ints, Records
from engine.solver.kernel.problem import LINK, PERIOD, Matrices


class Profile(NamedTuple):
    """How some vehicle types get between the airports. The matrices are by origin and end."""

    ticks: Ints
    fees: Floats | None = None
    ways: Sequence[tuple[int, int, Sequence[Sequence[int]]]] = ()
    """For each origin and end that are out of range: the lists of fuel stops to choose from."""
    closures: Sequence[tuple[int, int, int]] = ()
    """Each an airport, a start and an end."""
    detour: int | None = None
    """The base, if it may go by it between stops, for an outage."""


def matrices_for(profiles: Sequence[Profile], turnaround: Ints) -> Matrices:
    """`windows.tighten` completes them."""
    shape = len(profiles), len(turnaround), len(turnaround)
    times = np.array([profile.ticks for profile in profiles], np.int64).reshape(shape)
    needs_links = any(profile.fees is not None or profile.ways for profile in profiles)
    links = np.zeros(shape if needs_links else (0, 0, 0), LINK)
    least = times.copy() if needs_links or any(p.detour is not None for p in profiles) else times
    ways: list[Sequence[int]] = []
    for number, profile in enumerate(profiles):
        _lower_to_any_way(least[number], profile)
        if profile.fees is not None:
            links["fee"][number] = links["min_fee"][number] = profile.fees
            _lower_to_any_way(links["min_fee"][number], profile)
        for origin, end, choices in profile.ways:
            link = links[number, origin, end]
            link["first_way"], link["ways"] = len(ways), len(choices)
            ways += choices
    stops = np.full((len(ways), 1 + max(map(len, ways), default=0)), -1, np.int64)
    for row, way in zip(stops, ways, strict=True):
        row[: len(way)] = way
    closures = _indexed_closures(profiles, len(turnaround))
    return Matrices(times, turnaround, least, np.zeros_like(times), links, stops, *closures)


def _lower_to_any_way(matrix: NDArray[Any], profile: Profile) -> None:
    """From what each nonstop leg takes, to the least that getting between two stops can."""
    direct = matrix.tolist() if profile.ways else []
    for origin, end, choices in profile.ways:
        paths = (pairwise((origin, *stops, end)) for stops in choices)
        matrix[origin, end] = min(sum(direct[a][b] for a, b in path) for path in paths)
    if (base := profile.detour) is not None:
        np.minimum(matrix, matrix[:, [base]] + matrix[[base], :], out=matrix)


def _indexed_closures(profiles: Sequence[Profile], airports: int) -> tuple[Records, Ints]:
    periods: list[tuple[int, int]] = []
    first = np.zeros((len(profiles), airports + 1), np.int64)
    for row, profile in zip(first, profiles, strict=True):
        closures = sorted(profile.closures)
        row[:] = len(periods) + np.searchsorted([c[0] for c in closures], range(airports + 1))
        periods += [(start, end) for _, start, end in closures]
    return np.array(periods, PERIOD), first
