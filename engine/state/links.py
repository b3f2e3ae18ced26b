"""The events that link one day to the next. Each day's log then holds all that its plan needs."""

from collections.abc import Iterator
from datetime import datetime

from engine.legs.limits import latest_duty_end
from engine.model import events as e
from engine.model.calendar import minute
from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.state.flown.legs import Routes
from engine.state.flown.shifts import parked_after, rested, taken_at
from engine.state.flown.standing import StandingPlan


def previous_day_change(
    earlier: DayState, earlier_plan: Plan, state: DayState
) -> e.PreviousDayChanged | None:
    """What the earlier day now leaves to this one. None if this one knows all that matters."""
    routes = StandingPlan.of(earlier_plan).routes
    airframes = tuple(_airframes_left(earlier, routes, state))
    crews = tuple(_crews_left(earlier, routes, state))
    sent = (x.event for x in state.news(0) if isinstance(x.event, e.PreviousDayChanged))
    last = next(sent, None)
    if (airframes, crews) == ((last.airframes, last.crews) if last else ((), ())):
        return None
    # On the events clock, this is how the later day learns what time it is.
    at = None if state.real_clock else earlier_plan.as_of
    id = f"previous-day-{state.seq + 1}"
    return e.PreviousDayChanged(
        id=id, type="previous_day_changed", at=at, airframes=airframes, crews=crews
    )


def takeovers(
    earlier: DayState, later: DayState, later_plan: Plan, now: datetime | None = None
) -> list[e.AirframeTakenOver]:
    """For each airframe that the later day has flown while the earlier still has a crew for it."""
    routes, clock = StandingPlan.of(later_plan).routes, minute(now or later_plan.as_of)
    events: dict[str, e.AirframeTakenOver] = {}
    for shift in later.shifts:
        left = [leg for leg in routes.get(shift.id, ()) if leg.frozen or leg.takeoff < clock]
        taken, airframe = taken_at(shift, left), shift.airframe_id
        if taken is None or taken > clock or airframe in earlier.taken_over:
            continue
        if any(
            latest_duty_end(earlier.day, other) > taken for other in earlier.shifts_of(airframe)
        ):
            event = e.AirframeTakenOver(
                id=f"taken-over-{earlier.seq + len(events) + 1}",
                type="airframe_taken_over",
                at=earlier.day.calendar.moment(taken),
                airframe=airframe,
            )
            events.setdefault(airframe, event)
    return list(events.values())


def _airframes_left(earlier: DayState, routes: Routes, state: DayState) -> Iterator[e.AirframeLeft]:
    """Those that are not simply at their base, serviceable, and free before their first shift."""
    moment, airports = state.day.calendar.moment, {a.code: a for a in earlier.day.airports}
    for airframe in sorted({s.airframe_id for s in earlier.shifts} | earlier.inherited.keys()):
        starts = [minute(shift.start) for shift in state.shifts_of(airframe)]
        ahead = [p for p in earlier.outages_of(airframe) if p[1] > state.day.calendar.midnight]
        periods = (e.Period(from_=moment(since), until=moment(until)) for since, until in ahead)
        facts: dict[str, object] = {"outages": tuple(periods)[: e.MAX_OUTAGES], "free": None}
        left = earlier.inherited.get(airframe) or e.AirframeLeft(airframe=airframe)
        if shifts := earlier.shifts_of(airframe):
            parked = parked_after(earlier, shifts, routes)
            away, out = parked.airport != shifts[0].base, earlier.out_of_service(shifts[-1].id)
            # One that is away or out may be moved before its first shift, but not before it lands.
            matters = starts and parked.free > (0 if away or out else starts[0])
            facts |= {
                "airport": airports[parked.airport] if away else None,
                "crew": parked.crew if away else None,
                "free": moment(parked.free) if matters else None,
                "serviceable": not out,
            }
        left = left.model_copy(update=facts)
        if left != e.AirframeLeft(airframe=left.airframe):
            yield left


def _crews_left(earlier: DayState, routes: Routes, state: DayState) -> Iterator[e.CrewLeft]:
    """Those that will not have rested by their first start."""
    starts = {shift.crew_id: minute(shift.start) for shift in reversed(state.shifts)}
    for crew, start in sorted(starts.items()):
        if (time := rested(earlier, crew, earlier.shifts, routes)) > start:
            yield e.CrewLeft(crew=crew, rested=state.day.calendar.moment(time))
