"""What a patient's hospitals must be told. They have seen whatever was reported at their end."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import zip_longest

from engine.model.calendar import minute
from engine.model.day import Request
from engine.model.plan import ToTell
from engine.state.facts import DayState
from engine.telling.views import Trip, View


def hospital_news(
    state: DayState, request: Request, believed: View, true: View, as_of: datetime
) -> ToTell | None:
    old, new = believed.trips.get(request.id, ()), true.trips.get(request.id, ())
    if new and new[-1].last.arrived and new[-1].last.destination == request.destination:
        return None
    times = list(_changed_times(old, new, state.day.rules.tell_after_min))
    if not (old or new or request.id in believed.briefing.unserved):
        # They have asked for a flight, and have not heard that there is none.
        times.append(max(minute(as_of), minute(request.pickup_after or as_of)))
    if not times:
        return None
    was, now = (_in_words(state, request, view) for view in (believed, true))
    if request.id in state.carried_over:
        now += f", and carried over to {state.carried_over[request.id]}"
    return ToTell(
        request=request.id,
        due=state.day.calendar.moment(min(times)),
        was=was,
        now=now,
        message=f"Tell the hospitals of {request.id}: {now}. They expect: {was}.",
    )


def _changed_times(old: Sequence[Trip], new: Sequence[Trip], tolerance_min: int) -> Iterator[int]:
    """The earlier of the two times, for each pickup and dropoff that differs."""
    for was, now in zip_longest(old, new):
        if was is None or now is None:
            yield (was or now).first.takeoff
            continue
        takeoffs = was.first.takeoff, now.first.takeoff
        landings = was.last.landing, now.last.landing
        moved = was.aircraft != now.aircraft or was.first.origin != now.first.origin
        if moved or (not now.first.departed and max(takeoffs) - min(takeoffs) > tolerance_min):
            yield min(takeoffs)
        elsewhere = was.last.destination != now.last.destination
        if elsewhere or (not now.last.arrived and max(landings) - min(landings) > tolerance_min):
            yield min(landings)


def _in_words(state: DayState, request: Request, view: View) -> str:
    clock, unserved = state.day.calendar.clock_time, request.id in view.briefing.unserved
    trips = [
        f"leaves {first.origin} at {clock(first.takeoff)} on {aircraft}, "
        f"lands at {last.destination} at {clock(last.landing)}"
        for aircraft, first, last in view.trips.get(request.id, ())
    ]
    if not trips:
        return "no flight" if unserved else "no flight yet"
    return "; then ".join(trips + ["waits there with no flight"] * unserved)
