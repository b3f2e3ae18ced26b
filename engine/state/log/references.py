"""The names in an event, checked against the day."""

from collections.abc import Collection, Iterator

from engine.model import events as e
from engine.model.airports import Airport
from engine.model.errors import Problem, did_you_mean
from engine.state.facts import DayState


def unknown_names(state: DayState, event: e.Event) -> Iterator[Problem]:
    """The requests, aircraft and events that the event names and the day does not have."""
    fields = dict(event)
    if isinstance(name := fields.get("aircraft"), str):
        yield from _unknown("aircraft", "aircraft", name, state.fleet)
    if isinstance(name := fields.get("event"), str):
        yield from _unknown("event", "event", name, state.log)
    if isinstance(name := fields.get("request"), str):
        if name in state.cancelled:
            yield Problem(field="request", message=f"{name} has been cancelled")
        else:
            yield from _unknown("request", "request", name, state.requests)
    if isinstance(names := fields.get("aircraft"), tuple):
        for place, name in enumerate(names):
            yield from _unknown(f"aircraft[{place}]", "aircraft", name, state.fleet)
    for field, known in (
        ("requests", state.requests),
        ("patients", {**state.cancelled, **state.requests}),
    ):
        names = fields.get(field) or ()
        for place, name in enumerate(names):
            yield from _unknown(f"{field}[{place}]", "request", name, known)
            if name in names[:place]:
                yield Problem(field=f"{field}[{place}]", message=f"{name} is repeated")


def settled_airports(state: DayState) -> dict[str, Airport]:
    """The day's airports, less each airstrip whose adding was retracted and may be put right."""
    withdrawn = {}
    for logged in state.log.values():
        if isinstance(logged.event, e.AirportAdded) and logged.stamp.airports:
            withdrawn[logged.event.airport.code] = logged.event.id in state.retractions
    return {each.code: each for each in state.day.airports if not withdrawn.get(each.code)}


def _unknown(field: str, kind: str, name: str, known: Collection[str]) -> Iterator[Problem]:
    if name not in known:
        yield Problem(field=field, message=f'no {kind} "{name}".{did_you_mean(name, known)}')
