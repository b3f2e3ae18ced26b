"""How flights and stays differ from their planned times, and seeded draws of that.

A draw is named by what it befalls, such as the flight from A to B, and not by its place in a plan.
So two plans meet the same luck wherever they do the same thing: common random numbers.
"""

from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from engine.model.fields import Document, Numeric

Minutes = NDArray[np.int64]
"""A time or a duration in each sample."""

_Percent = Annotated[float, Field(ge=0, le=50), Numeric]
_Deviation = Annotated[float, Field(ge=0, le=120), Numeric]


class Spread(Document):
    """Standard deviations about the planned times. The defaults are assumptions."""

    flight_pct: _Percent = 6
    """Of each flight on its own, in proportion to its length."""
    flight_min: _Deviation = 2
    """Of each flight on its own, whatever its length."""
    day_pct: _Percent = 3
    """Of all the day's flights together."""
    ground_min: _Deviation = 10
    """Of a stay between two flights. None is shorter than the rules ask."""


PUNCTUAL = Spread(flight_pct=0, flight_min=0, day_pct=0, ground_min=0)


@dataclass(frozen=True)
class Draws:
    """The luck of some sampled days. A sample is the same in whatever range it is drawn."""

    spread: Spread
    seed: str
    samples: range = range(1)

    def only(self, sample: int) -> "Draws":
        return Draws(self.spread, self.seed, range(sample, sample + 1))

    def flight_min(self, planned_min: int, origin: str, destination: str, repeat: int) -> Minutes:
        """Lognormal, with the planned time as its median. `repeat` counts earlier such flights."""
        spread = self.spread
        own = np.hypot(spread.flight_pct / 100, spread.flight_min / max(1, planned_min))
        error = min(own, 1) * self._normal("flight", origin, destination, repeat)
        error += spread.day_pct / 100 * self._normal("day")
        return np.asarray(np.maximum(1, np.rint(planned_min * np.exp(error))), np.int64)

    def overrun_min(self, airport: str, repeat: int) -> Minutes:
        """By how much a stay outlasts the least that the rules ask."""
        error = self.spread.ground_min * self._normal("stay", airport, repeat)
        return np.maximum(0, np.rint(error)).astype(np.int64)

    def uniform(self, *name: object) -> NDArray[np.float64]:
        return self._stream(False, name)

    def _normal(self, *name: object) -> NDArray[np.float64]:
        return self._stream(True, name)

    def _stream(self, normal: bool, name: tuple[object, ...]) -> NDArray[np.float64]:
        # Rounded up, so that neighbouring samples find their stream in the cache.
        length = (self.samples.stop // 256 + 1) * 256
        stream = _stream(repr((self.seed, *name)), normal, length)
        return stream[self.samples.start : self.samples.stop]


@lru_cache(maxsize=256)
def _stream(name: str, normal: bool, length: int) -> NDArray[np.float64]:
    rng = np.random.default_rng(list(blake2b(name.encode(), digest_size=16).digest()))
    return rng.standard_normal(length) if normal else rng.random(length)
