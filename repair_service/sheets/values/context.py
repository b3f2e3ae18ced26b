"""What a reader knows besides its cell."""

import datetime as dt
from dataclasses import dataclass, field, replace

from repair_service.area import Area
from repair_service.sheets.values.zones import Zone


@dataclass(frozen=True)
class Context:
    date: dt.date | None = None
    timezone: str | None = None
    """The day's."""
    area: Area = field(default_factory=lambda: Area({}))
    decimal_marks: frozenset[str] = frozenset()
    """Those that other numbers in the sheet plainly use."""
    unit: str = ""
    """As the sheet states it for this cell. One typed in the cell comes first."""
    zone: Zone | None = None
    """Likewise."""
    airport: str = ""
    """Where the time in this cell happens."""

    def in_zone(self, zone: Zone | None) -> "Context":
        return replace(self, zone=zone)
