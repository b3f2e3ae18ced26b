"""What a request could give up, by degrees, in order to be served."""

import datetime as dt
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

from engine.explain.phrases import counted
from engine.legs.timing import ready_minute
from engine.model.calendar import minute
from engine.model.day import Request
from engine.state.flown.history import History

_MOST_MIN = 24 * 60


@dataclass(frozen=True)
class Concession:
    """One field of a request. A greater amount never makes the request harder to serve."""

    field: str
    most: int
    value: Callable[[int], object]
    condition: Callable[[int], str]
    """The words after "if"."""


def changes_for(amounts: Mapping[Concession, int]) -> dict[str, object]:
    return {concession.field: concession.value(amount) for concession, amount in amounts.items()}


def concessions_in_time(history: History, request: Request) -> Iterator[tuple[Concession, ...]]:
    """The sets that are worth asking for together, all in minutes."""
    day = history.state.day

    def moved(field: str, time: dt.datetime, name: str, most: int = _MOST_MIN) -> Concession:
        return Concession(
            field,
            most,
            lambda minutes: day.calendar.moment(minute(time) + minutes),
            lambda minutes: f"{name} moves by {minutes} min",
        )

    # No limit binds an urgent request, so it would gain nothing from easing one.
    limits = []
    if request.routine and request.dropoff_before:
        # An outbound trip stays due before each of its returns is ready.
        returns = (other for other in day.requests if other.return_of == request.id)
        room = (ready_minute(day, other) - minute(request.dropoff_before) for other in returns)
        most = min([_MOST_MIN, *room])
        limits.append(moved("dropoff_before", request.dropoff_before, "the deadline", most))
    if request.routine and request.pickup_before:
        limits.append(moved("pickup_before", request.pickup_before, "the latest pickup"))
    if request.routine and request.max_time_min:
        limits.append(_longer_ride(request.max_time_min))
    for size in range(1, len(limits) + 1):
        yield from combinations(limits, size)
    if request.id not in history.rides:
        ready = ready_minute(day, request)
        outbound = history.state.requests.get(request.return_of or "")
        due = minute(outbound.dropoff_before) if outbound and outbound.dropoff_before else 0
        earlier = Concession(
            "pickup_after",
            min(_MOST_MIN, ready - max(history.as_of, due)),
            lambda minutes: day.calendar.moment(ready - minutes),
            lambda minutes: f"the patient is ready {minutes} min earlier",
        )
        yield (earlier,)


def fewer_escorts(request: Request) -> Concession:
    return Concession(
        "escorts",
        request.escorts,
        lambda count: request.escorts - count,
        lambda count: f"it flies with {counted(count, 'escort')} fewer",
    )


def _longer_ride(limit_min: int) -> Concession:
    return Concession(
        "max_time_min",
        _MOST_MIN - limit_min,
        lambda minutes: limit_min + minutes,
        lambda minutes: f"the patient may be on board {minutes} min longer",
    )
