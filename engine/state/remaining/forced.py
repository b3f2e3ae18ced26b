"""Aircraft that cannot deliver their patients and reach base within the rules.

Those on board are delivered first. The optimiser is given the landings that this achieves as their
limits, so it may let others join the same legs, but only where that delays nobody.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from engine.legs.limits import load_faults
from engine.legs.timing import stay_min
from engine.state.flown.handovers import handover, onward
from engine.state.remaining.delivery import Delivery, can_finish, forced_delivery
from engine.state.remaining.jobs import jobs_of
from engine.state.remaining.situation import Situation, followed
from engine.work import Hop, Rider, Start, Work


def made_lawful(situation: Situation, start: Start) -> Situation:
    work, aircraft = situation.work, start.aircraft.id
    # Its way home may lie through a pickup, when the direct leg is too long or closed.
    if can_finish(work, start) or (start.standing and followed(work, start, start.standing)):
        return situation
    delivery = forced_delivery(work, start)
    if kept := _keeping_those_who_joined(situation, start, delivery):
        return kept
    if delivery.start.riders or not delivery.hops or _refuels(start, delivery):
        return settled_delivery(situation, delivery, goes_on=True)
    # Nobody joins a load that breaks a rule, so those legs are settled.
    first = Delivery(start)
    while _has_unlawful_load(work, first.start):
        flown = first.fly(work, delivery.hops[len(first.hops)].destination)
        assert flown
        first = flown
    rest = delivery.hops[len(first.hops) :]
    if not rest:
        return settled_delivery(situation, delivery, goes_on=True)
    then = _limited_to(first.start, first.start.riders, rest)
    if not delivery.reaches_base(work):
        then = _stranded_after(then, rest)
    return _delivering_first(situation, aircraft, start.riders).settling(aircraft, first.hops, then)


def settled_delivery(situation: Situation, delivery: Delivery, goes_on: bool) -> Situation:
    """Fly it, and set down whoever is left. With `goes_on`, it takes more work if it can."""
    history, day, aircraft = situation.history, situation.work.day, delivery.start.aircraft.id
    left = [history.state.requests[rider.request.id] for rider in delivery.start.riders]
    start, before = replace(delivery.start, riders=()), situation.start_of(aircraft)
    if left and start.landed:
        unloaded = start.landed + stay_min(day, start.airport, left)
        start = replace(start, ready=max(start.ready, unloaded))
    then = start if goes_on and Delivery(start).reaches_base(situation.work) else None
    situation = _delivering_first(situation, aircraft, before.riders if before else ())
    situation = situation.settling(aircraft, delivery.hops, then)
    route = (*history.flown[aircraft], *situation.settled[aircraft])
    handovers = [handover(day, r.id, aircraft, route[-1], "undeliverable") for r in left]
    jobs = jobs_of(history, ((onward(r, h), h) for r, h in zip(left, handovers, strict=True)))
    return replace(
        situation,
        work=replace(situation.work, jobs=(*situation.work.jobs, *jobs)),
        handovers=(*situation.handovers, *handovers),
    )


def _keeping_those_who_joined(
    situation: Situation, start: Start, afresh: Delivery
) -> Situation | None:
    """Keep forced legs that others have joined, unless starting afresh lands someone sooner.

    Afresh, a patient who has joined would have an equal say in the order, and a leg without one who
    is about to join would be news to the crew, and wait for its notice.
    """
    history, aircraft = situation.history, start.aircraft.id
    route = history.standing.routes.get(aircraft, ())
    joined = {
        patient
        for before, leg in pairwise(route)
        for patient in (leg.patients - before.patients if leg.forced else ())
    }
    first = [rider for rider in start.riders if rider.request.id not in joined]
    if not (joined and first and start.standing):
        return None
    # The standing legs may have to move, so they are first timed under no limit but the duty.
    unhurried = [replace(hop, landing=start.duty_end) for hop in start.standing]
    ending = replace(start, stranded_at=start.standing[-1].destination)
    hops = followed(situation.work, _limited_to(ending, first, unhurried), start.standing)
    if not hops:
        return None
    for rider in first:
        kept, other = (situation.landing_of(rider.request.id, h) for h in (hops, afresh.hops))
        if kept is None or kept > (other or kept):
            return None
    then = _limited_to(start, first, hops)
    if hops[-1].destination != start.aircraft.base:
        if afresh.reaches_base(situation.work) and not afresh.start.riders:
            return None
        then = _stranded_after(then, hops)
    return _delivering_first(situation, aircraft, first).settling(aircraft, (), then)


def _limited_to(start: Start, riders: Sequence[Rider], hops: Sequence[Hop]) -> Start:
    """The start, with these riders landing no later, and after no more legs, than on these hops."""

    def limited(rider: Rider) -> Rider:
        ride = [hop for hop in hops if rider.request.id in hop.patients]
        return Rider(rider.request, ride[-1].landing, len(ride)) if ride else rider

    return replace(start, riders=tuple(limited(r) if r in riders else r for r in start.riders))


def _stranded_after(start: Start, hops: Sequence[Hop]) -> Start:
    return replace(start, stranded_at=hops[-1].destination, duty_end=hops[-1].landing)


def _delivering_first(situation: Situation, aircraft: str, riders: Sequence[Rider]) -> Situation:
    patients = frozenset(rider.request.id for rider in riders)
    return replace(situation, delivered_first={**situation.delivered_first, aircraft: patients})


def _refuels(start: Start, delivery: Delivery) -> bool:
    delivered_at = {rider.request.destination for rider in start.riders}
    return any(hop.destination not in delivered_at for hop in delivery.hops)


def _has_unlawful_load(work: Work, start: Start) -> bool:
    return any(load_faults(start.aircraft, [rider.request for rider in start.riders], work.apart))
