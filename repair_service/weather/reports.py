"""Weather reports, decoded. Times are minutes since 1970."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from engine.model.weather import Source, WindSample

KT_PER_MPS = 3600 / 1852

Element = Literal["ceiling", "visibility", "wind"]
ELEMENTS: frozenset[Element] = frozenset({"ceiling", "visibility", "wind"})
Category = Literal["VFR", "MVFR", "IFR", "LIFR", "unknown"]
Void = Literal["cancelled", "missing", "unreadable"]


class SurfaceWind(NamedTuple):
    from_deg: int | None
    """Degrees true. None: variable."""
    speed_kt: float
    gust_kt: float | None = None
    sector_deg: tuple[int, int] | None = None
    """The directions between which it varies, clockwise."""

    @property
    def peak_kt(self) -> float:
        return max(self.speed_kt, self.gust_kt or 0)


@dataclass(frozen=True)
class Conditions:
    """An element that is None was not stated."""

    ceiling_ft: float | None = None
    """Infinite when no layer is broken, overcast or obscured."""
    visibility_sm: float | None = None
    wind: SurfaceWind | None = None
    doubtful: frozenset[Element] = frozenset()
    """Those that may be worse than stated, as under a layer whose height was not measured."""

    @property
    def stated(self) -> frozenset[Element]:
        values: dict[Element, object] = {
            "ceiling": self.ceiling_ft,
            "visibility": self.visibility_sm,
            "wind": self.wind,
        }
        return frozenset(element for element, value in values.items() if value is not None)

    @property
    def unknown(self) -> frozenset[Element]:
        return (ELEMENTS - self.stated) | self.doubtful

    def changed_by(self, change: "Conditions") -> "Conditions":
        """A BECMG, TEMPO or PROB group states only what changes."""
        return Conditions(
            self.ceiling_ft if change.ceiling_ft is None else change.ceiling_ft,
            self.visibility_sm if change.visibility_sm is None else change.visibility_sm,
            change.wind or self.wind,
            (self.doubtful - change.stated) | change.doubtful,
        )

    @property
    def category(self) -> Category:
        """The FAA's flight category. One element can make it LIFR, but any better needs both."""
        ceiling_ft = math.inf if self.ceiling_ft is None else self.ceiling_ft
        visibility_sm = math.inf if self.visibility_sm is None else self.visibility_sm
        if ceiling_ft < 500 or visibility_sm < 1:
            return "LIFR"
        if self.unknown - {"wind"}:
            return "unknown"
        if ceiling_ft < 1000 or visibility_sm < 3:
            return "IFR"
        return "MVFR" if ceiling_ft <= 3000 or visibility_sm <= 5 else "VFR"


class Period(NamedTuple):
    """Periods may overlap, as the two sides of a BECMG group do. The worst of them counts."""

    since: int
    until: int
    conditions: Conditions
    probability: float | None = None
    """None for prevailing conditions."""


@dataclass(frozen=True)
class Report:
    """A METAR or a TAF."""

    kind: Source
    station: str
    issued: int
    revision: int
    """0 for the first sending, and more for each amendment or correction of it."""
    until: int
    raw: str
    periods: tuple[Period, ...] = ()
    void: Void | None = None
    """Why it has no periods."""
    unread: tuple[str, ...] = ()
    """Groups that were not understood. Any of them may hide worse weather."""

    @property
    def order(self) -> tuple[int, int]:
        return self.issued, self.revision


@dataclass(frozen=True)
class WindForecast:
    """Winds aloft for one period, from an FB bulletin or a GRIB2 file."""

    heading: str
    issued: int
    """When the model's run began."""
    since: int
    until: int
    samples: tuple[WindSample, ...]
