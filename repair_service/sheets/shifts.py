"""What a roster says of its shifts, other than in the day's own fields."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from engine.model.calendar import Calendar, minute
from repair_service.decoding import Json

_SAME_WATCH_MIN = 4 * 60


def length_min(shift: Json, end: str, calendar: Calendar) -> int:
    """From its latest start, so that it never runs past `end`. Raises `ValueError`."""
    start = calendar.read(shift.get("latest_start") or shift["start"])
    ends = dt.datetime.fromisoformat(end)
    # A night shift's 06:00 is on the next day. The wall clock moves on, as the clocks may change.
    if (ends if ends.tzinfo else ends.replace(tzinfo=start.tzinfo)) <= start:
        ends += dt.timedelta(days=1)
    if (length := minute(calendar.read(ends)) - minute(start)) <= 0:
        raise ValueError("is before the shift starts")
    return length


def name_by_airframe(fleet: Sequence[Json]) -> None:
    """With no ID, a shift is called by its tail, and by its start too if it shares the tail."""
    shifts = Counter(shift.get("airframe") for shift in fleet)
    for shift in fleet:
        if "id" in shift or "airframe" not in shift:
            continue
        if shifts[shift["airframe"]] == 1:
            shift["id"] = shift.pop("airframe")
        else:
            start = shift.get("start", "")[11:16].replace(":", "")
            shift["id"] = f"{shift['airframe']}-{start}"


def crews_in_two_places(fleet: Sequence[Json], calendar: Calendar) -> Iterator[str]:
    """Such a name, as Day or Night is, stands for no one crew. Their rest must not be linked."""
    for one, other in combinations((shift for shift in fleet if "crew" in shift), 2):
        if one["crew"] == other["crew"]:
            try:
                apart = calendar.read(one["start"]) - calendar.read(other["start"])
            except (KeyError, ValueError):
                continue
            if abs(apart) < dt.timedelta(minutes=_SAME_WATCH_MIN):
                yield one["crew"]
