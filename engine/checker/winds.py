"""The wind at a point, from samples, worked out apart from the optimiser's."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from math import cos, dist, radians, sin

from engine.model.weather import WindSample

Vector = tuple[float, float, float]


class Winds:
    def __init__(self, samples: Sequence[WindSample]) -> None:
        self._stations: dict[Vector, list[WindSample]] = defaultdict(list)
        for sample in samples:
            self._stations[position(radians(sample.lat), radians(sample.lon))].append(sample)
        self.at = cache(self._at)

    def _at(self, point: Vector, altitude_ft: float) -> tuple[float, float]:
        """Where the wind blows from: its parts to the north and to the east."""
        nearest = sorted((max(dist(point, place), 1e-12), place) for place in self._stations)
        cutoff = 1 / (1.001 * nearest[6][0]) if len(nearest) > 6 else 0
        north = east = total = 0.0
        for chord, place in nearest:
            if (weight := max(0, 1 / chord - cutoff) ** 2) > 0:
                parts = _aloft(self._stations[place], altitude_ft)
                north, east = north + weight * parts[0], east + weight * parts[1]
                total += weight
        return north / total, east / total


def position(lat: float, lon: float) -> Vector:
    return cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat)


def parts_of(from_deg: float, speed_kt: float) -> tuple[float, float]:
    return speed_kt * cos(radians(from_deg)), speed_kt * sin(radians(from_deg))


def _aloft(samples: Sequence[WindSample], altitude_ft: float) -> tuple[float, float]:
    levels = {
        altitude_ft if s.altitude_ft is None else s.altitude_ft: parts_of(s.from_deg, s.speed_kt)
        for s in samples
    }
    below = max((ft for ft in levels if ft <= altitude_ft), default=min(levels))
    above = min((ft for ft in levels if ft >= altitude_ft), default=max(levels))
    share = (altitude_ft - below) / (above - below) if above > below else 0
    (north, east), (north_above, east_above) = levels[below], levels[above]
    return north + share * (north_above - north), east + share * (east_above - east)
