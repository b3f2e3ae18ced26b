"""Closures that name aircraft, when they pass to a day with another fleet."""

from collections.abc import Collection, Mapping
from typing import Any

from engine.model.names import normal_form
from repair_service.decoding import Json


def narrowed(closure: Mapping[str, Any], fleet: Collection[str]) -> Json | None:
    """A closure, a risk or an event for one, for those aircraft alone. None if it has none left."""
    if not closure.get("aircraft"):
        return dict(closure)
    known = set(map(normal_form, fleet))
    kept = [id for id in closure["aircraft"] if normal_form(id) in known]
    return {**closure, "aircraft": kept} if kept else None


def for_its_fleet(day: Mapping[str, Any], stated: Collection[str] = ()) -> Json:
    """The day's document, with its closures and risks narrowed unless a person `stated` them."""
    listed = day.get("aircraft")
    shifts = listed if isinstance(listed, list | tuple) else ()
    fleet = [str(shift.get("id")) for shift in shifts if isinstance(shift, Mapping)]
    inherited = (name for name in ("closures", "risks") if name in day and name not in stated)
    return dict(day) | {
        name: [kept for each in day[name] if (kept := narrowed(each, fleet))] for name in inherited
    }
