"""Building the matrices that `legs.py` reads, with the lower bounds that go with them."""

from collections.abc import Sequence
from itertools import chain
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
    ways = [way for profile in profiles for _, _, choices in profile.ways for way in choices]
    stops, first_way = _padded(ways), 0
    for number, profile in enumerate(profiles):
        pairs = [(origin, end, len(choices)) for origin, end, choices in profile.ways]
        origins, ends, counts = np.array(pairs, np.int64).reshape(-1, 3).T
        paths = _paths(origins, ends, counts, stops[first_way : first_way + counts.sum()])
        _lower_to_any_way(least[number], paths, profile.detour)
        if profile.fees is not None:
            links["fee"][number] = links["min_fee"][number] = profile.fees
            _lower_to_any_way(links["min_fee"][number], paths, profile.detour)
        if profile.ways:
            links["first_way"][number, origins, ends] = first_way + np.cumsum(counts) - counts
            links["ways"][number, origins, ends] = counts
            first_way += len(paths)
    closures = _indexed_closures(profiles, len(turnaround))
    return Matrices(times, turnaround, least, np.zeros_like(times), links, stops, *closures)


def _padded(ways: Sequence[Sequence[int]]) -> Ints:
    """A row for each, which ends in at least one -1."""
    lengths = np.array([len(way) for way in ways], np.int64)
    stops = np.full((len(ways), 1 + lengths.max(initial=0)), -1, np.int64)
    stops[np.arange(stops.shape[1]) < lengths[:, None]] = list(chain.from_iterable(ways))
    return stops


def _paths(origins: Ints, ends: Ints, counts: Ints, stops: Ints) -> Ints:
    """Each way's airports from its origin on. Its end is repeated to fill the row."""
    onward = np.where(stops < 0, np.repeat(ends, counts)[:, None], stops)
    return np.column_stack([np.repeat(origins, counts), onward])


def _lower_to_any_way(matrix: NDArray[Any], paths: Ints, detour: int | None) -> None:
    """From what each nonstop leg takes, to the least that getting between two stops can."""
    pairs, totals = (paths[:, 0], paths[:, -1]), matrix[paths[:, :-1], paths[:, 1:]].sum(axis=1)
    matrix[pairs] = totals
    np.minimum.at(matrix, pairs, totals)
    if detour is not None:
        np.minimum(matrix, matrix[:, [detour]] + matrix[[detour], :], out=matrix)


def _indexed_closures(profiles: Sequence[Profile], airports: int) -> tuple[Records, Ints]:
    periods: list[tuple[int, int]] = []
    first = np.zeros((len(profiles), airports + 1), np.int64)
    for row, profile in zip(first, profiles, strict=True):
        closures = sorted(profile.closures)
        row[:] = len(periods) + np.searchsorted([c[0] for c in closures], range(airports + 1))
        periods += [(start, end) for _, start, end in closures]
    return np.array(periods, PERIOD), first
