"""The wind anywhere, from samples: linear in altitude, and by inverse distance across the map."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engine.model.weather import Wind, WindSample

Floats = NDArray[np.float64]

_NEIGHBOURS = 6
_POINTS_AT_ONCE = 2000


class WindField:
    """At one altitude. A wind is a complex number: where it blows from, as north + i × east."""

    def __init__(self, samples: Sequence[WindSample], altitude_ft: float) -> None:
        stations = defaultdict(list)
        for sample in samples:
            stations[sample.lat, sample.lon].append(sample)
        self._places = unit_vectors(*np.radians(list(stations)).T)
        self._winds = np.array([_at_altitude(own, altitude_ft) for own in stations.values()])

    @property
    def fastest_kt(self) -> float:
        return float(np.abs(self._winds).max())

    def at(self, points: Floats) -> NDArray[np.complex128]:
        """Each point is a unit vector from the centre of the Earth."""
        parts = np.array_split(points, 1 + len(points) // _POINTS_AT_ONCE)
        return np.concatenate([self._weights(part) @ self._winds for part in parts])

    def _weights(self, points: Floats) -> Floats:
        """Franke and Little's, which fall to zero at the first station that is left out."""
        chords = np.sqrt(np.maximum(2 - 2 * points @ self._places.T, 1e-24))
        weights = 1 / chords
        if len(self._places) > _NEIGHBOURS:
            reach = np.partition(chords, _NEIGHBOURS, axis=1)[:, [_NEIGHBOURS]]
            # The margin keeps some weight where the nearest stations are all equally far.
            weights = np.maximum(0, weights - 1 / (1.001 * reach))
        return np.asarray(weights**2 / (weights**2).sum(axis=1, keepdims=True))


def as_vector(wind: Wind) -> complex:
    return complex(wind.speed_kt * np.exp(1j * np.radians(wind.from_deg)))


def unit_vectors(lat: Floats, lon: Floats) -> Floats:
    """From radians."""
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def _at_altitude(samples: Sequence[WindSample], altitude_ft: float) -> complex:
    """Beyond the highest or lowest sample, that one holds. Of two at one level, the later does."""
    levels = {
        altitude_ft if each.altitude_ft is None else each.altitude_ft: each for each in samples
    }
    heights = sorted(levels)
    return complex(np.interp(altitude_ft, heights, [as_vector(levels[ft]) for ft in heights]))
