"""Bringing a grid of winds to the number of points that a day can hold."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.model.wind_field import Floats

_FINE_ENOUGH_DEG = 1.0


class Level(NamedTuple):
    lats: Floats
    lons: Floats
    winds: NDArray[np.complex128]
    """East + i × north. NaN where it is missing."""


def resampled(level: Level, most: int) -> Level:
    return _thinned(level, most) if len(level.lats) > most else _refined(level, most)


def _thinned(level: Level, most: int) -> Level:
    """One point from each cell of the finest mesh that leaves few enough."""
    points, cell_deg = np.arange(len(level.lats)), 0.1
    while len(points) > most:
        cells = np.stack([level.lats, level.lons], axis=1) // cell_deg
        points = np.sort(np.unique(cells, axis=0, return_index=True)[1])
        cell_deg *= 1.15
    return Level(level.lats[points], level.lons[points], level.winds[points])


def _refined(level: Level, most: int) -> Level:
    """With points between those of a coarse, regular grid.

    The engine weighs samples by distance, which flattens the wind around each of them. Bilinear
    points between them keep its gradient.
    """
    lats, lons = np.unique(level.lats), np.unique(level.lons)
    if min(len(lats), len(lons)) < 2 or len(lats) * len(lons) != len(level.winds):
        return level
    parts = int(np.ceil(np.diff(lats).max() / _FINE_ENOUGH_DEG))
    while len(_divided(lats, parts)) * len(_divided(lons, parts)) > most:
        parts -= 1
    new_lats, new_lons = _divided(lats, parts), _divided(lons, parts)
    rows = level.winds[np.lexsort((level.lons, level.lats))].reshape(len(lats), len(lons))
    wider = np.array([np.interp(new_lons, lons, row) for row in rows])
    columns = np.array([np.interp(new_lats, lats, column) for column in wider.T])
    grid_lats, grid_lons = np.meshgrid(new_lats, new_lons)
    return Level(grid_lats.ravel(), grid_lons.ravel(), columns.ravel())


def _divided(axis: Floats, parts: int) -> Floats:
    places = np.arange((len(axis) - 1) * parts + 1) / parts
    return np.asarray(np.interp(places, np.arange(len(axis)), axis))
