"""What a new plan, or the weather, has to say to other systems.

Only the fields that are listed here ever leave. None holds text that a person typed about a
patient, and remedies, which are events and so could, are not among them.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from engine import Plan
from repair_service.settings import WebhookType
from repair_service.weather.answers import WeatherProposal


def _each(*fields: str, **nested: Any) -> dict[str, Any]:
    """The fields that are kept of every item of a list, as pydantic's `include` takes them."""
    return {"__all__": dict.fromkeys(fields, True) | nested}


_SOURCE = dict.fromkeys(("date", "version", "seq", "as_of"), True)
_ALARMS = _each("key", "kind", "request", "aircraft", "leg", "message", "acknowledged")
_TO_TELL = _each("request", "aircraft", "due", "was", "now", "message")
_LEGS = _each(
    *("id", "kind", "from_", "to", "takeoff", "landing", "patients"),
    *("frozen", "departed", "arrived", "estimated"),
)
_PLAN: dict[str, Any] = _SOURCE | {
    "final": True,
    "behind": True,
    "fallback": True,
    "routes": _each("aircraft", legs=_LEGS),
    "unserved": _each("request", "reason", "message"),
    "handovers": _each("request", "aircraft", "leg", "airport", "ready", "cause"),
    "alerts": _each("kind", "request", "aircraft", "leg", "minutes", "message", "alternates"),
    "alarms": _ALARMS,
    "to_tell": _TO_TELL,
    "cost": True,
}


class News(NamedTuple):
    type: WebhookType
    data: dict[str, Any]


def urgent_weather(proposal: WeatherProposal) -> News:
    kept = {"id", "airport", "summary", "legs", "patients", "due"}
    data = proposal.model_dump(mode="json", include=kept)
    return News("weather.urgent", {"date": proposal.date.isoformat(), "proposal": data})


def news_in(plan: Plan, previous: Plan | None) -> Iterator[News]:
    """The most pressing first."""
    data = plan.model_dump(mode="json", include=_PLAN)
    source = {name: data[name] for name in _SOURCE}
    old = previous.model_dump(mode="json", include={"alarms": _ALARMS}) if previous else {}
    before = {alarm["key"]: alarm for alarm in old.get("alarms", ())}
    for alarm in data["alarms"]:
        was = before.pop(alarm["key"], None)
        if was is None or was["acknowledged"] != alarm["acknowledged"]:
            about = source | {"alarm": alarm}
            yield News("alarm.acknowledged" if alarm["acknowledged"] else "alarm.raised", about)
    for alarm in before.values():
        yield News("alarm.cleared", source | {"alarm": alarm})
    if plan.to_tell != (previous.to_tell if previous else ()):
        yield News("to_tell.changed", source | {"to_tell": data["to_tell"]})
    yield News("plan.published", data)
