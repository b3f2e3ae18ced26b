"""What a fallback plan does with an aircraft whose repair could not be trusted."""

from dataclasses import replace
from enum import IntEnum

from engine.state.remaining.delivery import Delivery, forced_delivery
from engine.state.remaining.forced import settled_delivery
from engine.state.remaining.situation import Situation, followed


class Hold(IntEnum):
    """Each is tried when the checker refuses the one before it."""

    LAST_ROUTE_RETIMED = 1
    LAST_ROUTE = 2
    DELIVER_AND_STAY = 3
    STAY = 4


def held(situation: Situation, aircraft: str, hold: Hold) -> Situation:
    situation = replace(situation, held=situation.held | {aircraft})
    work, start = situation.work, situation.start_of(aircraft)
    if start is None:
        return situation
    if hold == Hold.LAST_ROUTE_RETIMED and (hops := followed(work, start, start.standing)):
        return situation.settling(aircraft, hops, then=None)
    riders = {rider.request.id for rider in start.riders}
    carried = {patient for hop in start.standing for patient in hop.patients}
    if hold <= Hold.LAST_ROUTE and riders <= carried <= riders | {j.request.id for j in work.jobs}:
        return situation.settling(aircraft, start.standing, then=None)
    delivery = Delivery(start) if hold == Hold.STAY else forced_delivery(work, start)
    return settled_delivery(situation, delivery, goes_on=False)
