"""What changed from one plan to the next."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from engine.explain.day_before import day_before_sentences
from engine.explain.phrases import counted, later_by, listed
from engine.model.calendar import Calendar, minute
from engine.model.plan import (
    AircraftLeg,
    Cause,
    Changes,
    Leg,
    Move,
    Plan,
    RetimedLeg,
    RetimedRequest,
)
from engine.state.facts import DayState
from engine.state.flown.standing import StandingPlan

_MOST_IN_FULL = 3


class _Journey(NamedTuple):
    pickup: int
    dropoff: int | None
    """`None` for a patient who was set down, and whom nobody flies on."""


def changes_since(standing: Plan, plan: Plan, state: DayState) -> Changes:
    before, after = _legs(standing), _legs(plan)
    added = [AircraftLeg(aircraft=key[0], leg=after[key]) for key in after if key not in before]
    dropped = [AircraftLeg(aircraft=key[0], leg=before[key]) for key in before if key not in after]
    kept = (_retimed(key[0], before[key], after[key]) for key in after if key in before)
    retimed = [leg for leg in kept if leg.takeoff_min or leg.landing_min]
    changes = Changes(
        since=standing.version,
        events=tuple(
            Cause(seq=logged.seq, id=id, type=logged.event.type, overtaken=id in state.overtaken)
            for id, logged in state.log.items()
            if logged.seq > standing.seq
        ),
        times=times_between(standing, plan),
        requests=tuple(moves_between(standing, plan)),
        legs_added=tuple(added),
        legs_dropped=tuple(dropped),
        legs_shifted=tuple(retimed),
        cost_difference=plan.cost.total - standing.cost.total,
        summary="",
    )
    summary = [
        *day_before_sentences(state, standing.seq),
        _summary(changes, plan, state.day.calendar),
    ]
    return changes.model_copy(update={"summary": " ".join(summary)})


def times_between(standing: Plan, plan: Plan) -> tuple[RetimedRequest, ...]:
    """The patients of both plans whose times differ, the longest delay first."""
    before, after = _journeys(standing), _journeys(plan)
    shifts = []
    for request in sorted(before.keys() & after.keys()):
        old, new = before[request], after[request]
        pickup_min = new.pickup - old.pickup
        dropoff_min = new.dropoff - old.dropoff if old.dropoff and new.dropoff else 0
        if pickup_min or dropoff_min:
            shifts.append(
                RetimedRequest(request=request, pickup_min=pickup_min, dropoff_min=dropoff_min)
            )
    return tuple(sorted(shifts, key=_weight, reverse=True))


def _weight(shift: RetimedRequest) -> tuple[int, int]:
    """Any delay outweighs any gain."""
    minutes = shift.pickup_min, shift.dropoff_min
    return max(0, *minutes), -min(minutes)


def moves_between(standing: Plan, plan: Plan) -> Iterator[Move]:
    before, after = serving_aircraft(standing), serving_aircraft(plan)
    unserved = {entry.request for entry in plan.unserved}
    for request in sorted(before | after):
        old, new = before.get(request), after.get(request)
        if new and new != old:
            yield Move(request=request, kind="moved" if old else "assigned", from_=old, to=new)
        elif not new:
            gone = request not in unserved
            yield Move(request=request, kind="cancelled" if gone else "dropped", from_=old, to=None)


def serving_aircraft(plan: Plan) -> dict[str, str]:
    """The aircraft that delivers each request that is served."""
    return {request: aircraft for request, (aircraft, _) in StandingPlan.of(plan).dropoffs.items()}


def _legs(plan: Plan) -> dict[tuple[str, str, str, str, tuple[str, ...]], Leg]:
    """A frozen leg keeps its id when a report changes its airport or load, so the key has those."""
    return {
        (route.aircraft, leg.id, leg.from_, leg.to, leg.patients): leg
        for route in plan.routes
        for leg in route.legs
    }


def _retimed(aircraft: str, old: Leg, new: Leg) -> RetimedLeg:
    return RetimedLeg(
        aircraft=aircraft,
        leg=new.id,
        takeoff_min=minute(new.takeoff) - minute(old.takeoff),
        landing_min=minute(new.landing) - minute(old.landing),
    )


def _journeys(plan: Plan) -> dict[str, _Journey]:
    indexed = StandingPlan.of(plan)
    pickups: dict[str, int] = {}
    for leg in indexed.legs.values():
        for patient in leg.patients:
            pickups[patient] = min(leg.takeoff, pickups.get(patient, leg.takeoff))
    dropoffs = {request: landing for request, (_, landing) in indexed.dropoffs.items()}
    return {request: _Journey(pickup, dropoffs.get(request)) for request, pickup in pickups.items()}


def _summary(changes: Changes, plan: Plan, calendar: Calendar) -> str:
    """Patients come first: who is left out, and whose times move. Cost comes last."""
    dropped = [move for move in changes.requests if move.kind == "dropped"]
    sentences = [
        *_dropped_sentences(dropped),
        *_time_sentences(changes.times, _journeys(plan), calendar),
        *_move_sentences([move for move in changes.requests if move.kind != "dropped"]),
        *_flying_sentences(changes),
    ]
    overtaken = (
        f"Event {cause.id} arrived late, and a newer one stands."
        for cause in changes.events
        if cause.overtaken
    )
    return " ".join([*(sentences or ["No route changed."]), *overtaken])


def _dropped_sentences(dropped: Sequence[Move]) -> Iterator[str]:
    if len(dropped) > _MOST_IN_FULL:
        yield f"{listed([move.request for move in dropped])} are now unserved."
    else:
        yield from map(_move_sentence, dropped)


def _time_sentences(
    times: Sequence[RetimedRequest], journeys: Mapping[str, _Journey], calendar: Calendar
) -> Iterator[str]:
    for shift in times[:_MOST_IN_FULL]:
        pickup, dropoff = journeys[shift.request]
        ends = ("is picked up", pickup, shift.pickup_min), ("lands", dropoff, shift.dropoff_min)
        parts = [
            f"{verb} at {calendar.clock_time(time)} ({later_by(minutes)})"
            for verb, time, minutes in ends
            if time and minutes
        ]
        yield f"{shift.request} {listed(parts)}."
    if rest := times[_MOST_IN_FULL:]:
        shifts = [f"{s.request} ({s.pickup_min:+}, {s.dropoff_min:+})" for s in rest]
        yield f"Pickup and dropoff also move, in minutes, for {listed(shifts)}."


def _move_sentences(moves: Sequence[Move]) -> Iterator[str]:
    if len(moves) > _MOST_IN_FULL:
        kinds = Counter(move.kind for move in moves)
        yield listed([f"{counted(n, 'request')} {kind}" for kind, n in kinds.items()]) + "."
    else:
        yield from map(_move_sentence, moves)


def _flying_sentences(changes: Changes) -> Iterator[str]:
    legs = {
        "added": len(changes.legs_added),
        "dropped": len(changes.legs_dropped),
        "retimed": len(changes.legs_shifted),
    }
    if parts := [f"{counted(count, 'leg')} {what}" for what, count in legs.items() if count]:
        yield f"{listed(parts)}."
    if abs(cost := changes.cost_difference) >= 0.005:
        yield f"The cost {'rises' if cost > 0 else 'falls'} by {abs(cost):,.2f}."


def _move_sentence(move: Move) -> str:
    return {
        "assigned": f"{move.request} goes to {move.to}.",
        "moved": f"{move.request} moves from {move.from_} to {move.to}.",
        "dropped": f"{move.request} comes off {move.from_} and is unserved.",
        "cancelled": f"{move.request} is cancelled and comes off {move.from_}.",
    }[move.kind]
