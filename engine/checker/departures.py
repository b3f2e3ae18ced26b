"""Legs leave when the day's `departures` rule says: at their earliest, or just in time."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from engine.checker import outages, times
from engine.checker.case import Case
from engine.checker.tour import Tour
from engine.checker.violation import Violation
from engine.model.calendar import minute

_PAID_MINUTE = 1e8  # It outweighs any number of minutes on board.


def mistimed_takeoffs(tour: Tour, case: Case) -> Iterator[Violation]:
    if not tour.open_legs or case.out_of_context or case.is_held(tour.aircraft):
        return
    earliest = _earliest_timing(tour, case)
    if earliest is None:
        return
    fixed = {ride.last for ride in tour.open_rides}
    fixed |= {place for place in tour.open_places if outages.sits_one_out(tour, case, place)}
    if case.rules.retime_cost_per_hour:
        fixed |= {ride.first for ride in tour.rides if case.promise(ride.request, ride.after)}
    just_in_time = case.rules.departures == "just_in_time"
    first = tour.facts
    for place in tour.open_places:
        if just_in_time and place not in fixed and place < max(fixed, default=0):
            continue
        leg = tour.legs[place]
        if late := leg.takeoff - earliest[place]:
            how = f"could take off {late} min sooner, at {case.clock_time(earliest[place])}"
            yield leg.breaks("not_earliest", how, late)
        elif first < place:
            yield from _needless_waiting(tour, case, range(first, place + 1), earliest)
        first = place + 1


def _earliest_timing(tour: Tour, case: Case) -> list[int] | None:
    """None if it is later than the plan's, whose times then break a rule with its own report."""
    takeoffs = [leg.takeoff for leg in tour.legs[: tour.facts]]
    ready = times.crew_ready(tour, case)
    takeoffs += [max(ready, times.warned_of(tour, case, place)) for place in tour.open_places]
    # Each rule only pushes takeoffs later, so they settle on the one earliest timing.
    while all(takeoffs[place] <= tour.legs[place].takeoff for place in tour.open_places):
        settled = takeoffs.copy()
        for place, earliest in _earliest_takeoffs(tour, case, takeoffs):
            if place >= tour.facts:
                takeoffs[place] = max(takeoffs[place], earliest)
        if takeoffs == settled:
            return takeoffs
    return None


def _earliest_takeoffs(tour: Tour, case: Case, takeoffs: list[int]) -> Iterator[tuple[int, int]]:
    """The places of legs, each with a takeoff that it cannot precede while the others stay."""
    landings = [takeoff + leg.minutes for takeoff, leg in zip(takeoffs, tour.legs, strict=True)]
    for place in tour.open_places:
        leg = tour.legs[place]
        yield place, times.ready_after(tour, case, place, landings)
        ends = leg.aircraft, leg.origin, leg.destination
        yield place, case.hedged_network.first_open_takeoff(*ends, takeoffs[place], leg.minutes)
        landings[place] = takeoffs[place] + leg.minutes
    for ride in tour.open_rides:
        yield ride.first, case.ready(ride.request, ride.after)
        yield ride.first, case.promise(ride.request, ride.after) or 0
        if ride.request.return_of and not ride.after:
            yield ride.first, case.delivery_time(ride.request.return_of) or 0
        yield ride.first, landings[ride.last] - case.binding_ride_min(tour.aircraft, ride)
        if ride.delivered and ride.request.dropoff_after:
            yield ride.last, minute(ride.request.dropoff_after) - ride.legs[-1].minutes
    for first, last in outages.sorties(tour):
        if tour.legs[first].origin == tour.aircraft.base:
            yield first, outages.overlapped_until(tour, case, first, last, takeoffs)
    if tour.aircraft.latest_start:
        buffers = (h.minutes for h in case.hedges_kept_by(tour.aircraft.id, "duty_buffer"))
        yield 0, landings[-1] - times.duty_min(tour, case) + max(buffers, default=0)


def _needless_waiting(
    tour: Tour, case: Case, places: range, earliest: list[int]
) -> Iterator[Violation]:
    """Compare the legs that lead up to a dropoff with their best timing."""
    since, until = earliest[places[0]], earliest[places[-1]]
    minutes = np.arange(since, until + 1)
    own = np.array([tour.legs[place].takeoff for place in places])
    any_time = (minutes >= earliest[place] for place in places)
    best = _least_waiting(tour, case, places, minutes, list(any_time))
    planned = _least_waiting(tour, case, places, minutes, list(minutes == own[:, None]))
    # A timing that breaks a rule has no score, and has its own report.
    if best < planned < np.inf:
        paid = round((planned - best) / _PAID_MINUTE)
        how = f"spares {paid} min of detention" if paid else "shortens the time on board"
        yield tour.legs[places[0]].breaks("not_just_in_time", f"has a timing that {how}")


def _least_waiting(
    tour: Tour,
    case: Case,
    places: range,
    minutes: NDArray[np.int64],
    may_leave: list[NDArray[np.bool_]],
) -> float:
    """The least score of any timing: paid minutes, then minutes on board until the last takeoff."""
    landings, offsets = [leg.landing for leg in tour.legs], minutes - minutes[0]
    scores = np.zeros(len(minutes))
    for place, allowed in zip(places, may_leave, strict=True):
        leg, free = tour.legs[place], case.rules.free_ground_min
        charged = tour.aircraft.detention_cost_per_hour and leg.origin != tour.aircraft.base
        price = _PAID_MINUTE if charged and place and tour.legs[place - 1].flight else 0
        if place == places[0]:
            scores += price * np.maximum(0, minutes - landings[place - 1] - free)
        else:
            aloft = tour.legs[place - 1].minutes
            stay = times.ready_after(tour, case, place, landings) - landings[place - 1]
            scores = _after_stay(scores, aloft + stay, aloft + free, price)
        for ride in (ride for ride in tour.rides if ride.first == place):
            scores += offsets[::-1]
            if ride.routine and ride.request.pickup_before:
                allowed = allowed & (minutes <= minute(ride.request.pickup_before))
        closed = case.hedged_network.closed(leg.aircraft, leg.origin, minutes)
        closed |= case.hedged_network.closed(leg.aircraft, leg.destination, minutes + leg.minutes)
        scores[closed | ~allowed] = np.inf
    return float(scores[-1])


def _after_stay(
    scores: NDArray[np.float64], least: int, free: int, price: float
) -> NDArray[np.float64]:
    """From scores by one leg's takeoff to scores by the next one's, `least` or more later."""
    paid_from, count = max(least, free), len(scores)
    padded = np.concatenate([np.full(paid_from, np.inf), scores])
    steps = price * np.arange(count)
    paying = np.minimum.accumulate(padded[:count] - steps) + steps + price * (paid_from - free)
    if least >= free:
        return np.asarray(paying)
    unpaid = sliding_window_view(padded, free - least + 1)[:count].min(axis=1)
    return np.asarray(np.minimum(paying, unpaid))


RULES = (mistimed_takeoffs,)
