"""Timing the ranked options for emergent calls, as a dispatcher waits for them."""

import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager

from engine import Day
from simulations.bench.contestants import SERVICE, Measurement, Series, Service

FIRST_CALL, WHOLE_LIST = "first call", "whole list"

_BEST = 3
# At 06:00 nothing has flown, which makes the largest problem.
_CALLS = (
    (FIRST_CALL, "06:00"),
    (SERVICE, "06:00"),
    (SERVICE, "09:00"),
    (SERVICE, "12:00"),
    (WHOLE_LIST, "12:00"),
)


def measure_calls(
    serve: Callable[[], AbstractContextManager[Service]], days: Sequence[Day], limit_s: float
) -> dict[str, Series]:
    """Each day has a new service, whose first call comes as soon as the day is planned."""
    runs: dict[str, list[Measurement]] = {name: [] for name, _ in _CALLS}
    peaks_mb = []
    for day in days:
        with serve() as service:
            service.seed(day)
            for number, (name, at) in enumerate(_CALLS):
                best = None if name == WHOLE_LIST else _BEST
                runs[name].append(_call(service, day, number, at, best, limit_s))
            peaks_mb.append(service.peak_mb())
    peak_mb = max(filter(None, peaks_mb), default=None)
    return {name: Series(each, peak_mb) for name, each in runs.items()}


def _call(
    service: Service, day: Day, number: int, at: str, best: int | None, limit_s: float
) -> Measurement:
    """A call along the trip of one of the day's requests. Its best option is then chosen."""
    like = day.requests[number % len(day.requests)]
    request = {"id": f"CALL-{number}", "origin": like.origin, "destination": like.destination}
    began = time.perf_counter()
    answer = service.options(day, {"request": request, "at": at, "best": best})
    seconds = time.perf_counter() - began
    plan = service.plan(day)
    if choice := next((option.event for option in answer.options), None):
        with service.live(day) as send:
            plan = send(choice)
    return Measurement(seconds, plan, limit_s, answer.order_proven)
