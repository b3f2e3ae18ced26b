"""What changed from one plan to the next."""

from collections import Counter
from collections.abc import Iterator, Sequence

from engine.explain.phrases import counted, listed
from engine.model.calendar import minute
from engine.model.plan import AircraftLeg, Cause, Changes, Leg, Move, Plan, RetimedLeg
from engine.state.facts import DayState
from engine.state.flown.standing import StandingPlan

_MOST_MOVES_NAMED = 3


def changes_since(standing: Plan, plan: Plan, state: DayState) -> Changes:
    before, after = _legs(standing), _legs(plan)
    moves = tuple(moves_between(standing, plan))
    added = [AircraftLeg(aircraft=key[0], leg=after[key]) for key in after if key not in before]
    dropped = [AircraftLeg(aircraft=key[0], leg=before[key]) for key in before if key not in after]
    kept = (_retimed(key[0], before[key], after[key]) for key in after if key in before)
    retimed = [leg for leg in kept if leg.takeoff_min or leg.landing_min]
    cost_difference = plan.cost.total - standing.cost.total
    counts = {"added": len(added), "dropped": len(dropped), "retimed": len(retimed)}
    return Changes(
        since=standing.version,
        events=tuple(
            Cause(seq=logged.seq, id=id, type=logged.event.type)
            for id, logged in state.log.items()
            if logged.seq > standing.seq
        ),
        requests=moves,
        legs_added=tuple(added),
        legs_dropped=tuple(dropped),
        legs_shifted=tuple(retimed),
        cost_difference=cost_difference,
        summary=" ".join(_sentences(moves, counts, cost_difference)) or "No route changed.",
    )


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


def _sentences(moves: Sequence[Move], legs: dict[str, int], cost: float) -> Iterator[str]:
    if len(moves) > _MOST_MOVES_NAMED:
        kinds = Counter(move.kind for move in moves)
        yield listed([f"{counted(n, 'request')} {kind}" for kind, n in kinds.items()]) + "."
    else:
        yield from map(_move_sentence, moves)
    if parts := [f"{counted(count, 'leg')} {what}" for what, count in legs.items() if count]:
        yield f"{listed(parts)}."
    if abs(cost) >= 0.005:
        yield f"The cost {'rises' if cost > 0 else 'falls'} by {abs(cost):,.2f}."


def _move_sentence(move: Move) -> str:
    return {
        "assigned": f"{move.request} goes to {move.to}.",
        "moved": f"{move.request} moves from {move.from_} to {move.to}.",
        "dropped": f"{move.request} comes off {move.from_} and is unserved.",
        "cancelled": f"{move.request} is cancelled and comes off {move.from_}.",
    }[move.kind]
