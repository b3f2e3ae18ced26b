"""Deciding on an offer. A patient is in one day's plan at a time, so it is one transaction."""

import datetime as dt
import uuid
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Literal

from engine import Plan
from engine.model.day import Request
from engine.model.events import CARRY_OVER_PREFIX
from engine.model.names import spelled
from repair_service.clock import utc_now
from repair_service.errors import Conflict, NoSuchDay, NotFound
from repair_service.nightly import amendment
from repair_service.nightly.amendment import Amendment
from repair_service.nightly.left_over import earlier_trips
from repair_service.nightly.offers import CarryOver, airports_of, left_over, offers_for
from repair_service.nightly.planning import Planning
from repair_service.store import bookings, carried, days, nightly
from repair_service.store.bookings import Booking
from repair_service.store.carried import Entry
from repair_service.store.transaction import Transaction

Decision = Literal["carry", "drop"]


async def decide(
    planning: Planning, date: dt.date, id: str, decision: Decision, sender: str
) -> CarryOver:
    with suppress(NoSuchDay):
        await planning.live.settled(date)
    return await planning.live.transact(partial(_decide, planning, date, id, decision, sender))


def _decide(
    planning: Planning,
    date: dt.date,
    id: str,
    decision: Decision,
    sender: str,
    transaction: Transaction,
) -> CarryOver:
    connection = transaction.connection
    decided = nightly.decided(connection, date)
    left = [e for e in left_over(transaction, planning, date) if e.request.id not in decided]
    waiting = {each.request.id: each for each in left}
    if (id := spelled(id, waiting)) not in waiting:
        raise NotFound(f'"{id}" of {date} is not on offer: it is served, or was decided', "id")
    requests = {id: each.request for id, each in waiting.items()}
    trips = _linked_trips(id, requests) if decision == "carry" else [id]
    offers = {o.id: o for o in offers_for(connection, planning, [waiting[trip] for trip in trips])}
    if decision == "carry":
        _carry(transaction, planning, list(offers.values()), sender)
    for trip in trips:
        nightly.decide(connection, waiting[trip], decision, sender)
    others = tuple(trip for trip in trips if trip != id)
    return offers[id].model_copy(update={"along_with": others})


def _linked_trips(id: str, waiting: Mapping[str, Request]) -> list[str]:
    """A return cannot be flown without its outbound trip, so they move together."""
    first = [id, *earlier_trips(id, waiting)][-1]
    if first not in waiting:
        message = (
            f"{id} follows the outbound trip {first}, which was cancelled or dropped. "
            "To fly it even so, remove its return_of"
        )
        raise Conflict(message, "id")
    return [trip for trip in waiting if first in (trip, *earlier_trips(trip, waiting))]


def _carry(
    transaction: Transaction, planning: Planning, offers: list[CarryOver], sender: str
) -> None:
    connection, date, to = transaction.connection, offers[0].date, offers[0].to
    old_day = transaction.snapshot(date) if days.is_seeded(connection, date) else None
    # A patient who was carried, brought back and carried again takes the same id again.
    again = all(offer.request.id in carried.into(connection, to) for offer in offers)
    for offer in offers:
        if old_day and offer.id in old_day.state.requests:
            transaction.send(date, _removal(offer, old_day.require_plan().plan), sender)
        else:
            bookings.write(connection, date, (), [offer.id])
        airports = airports_of(offer, old_day) if old_day else []
        carried.record(connection, Entry(date, offer.id), Entry(to, offer.request.id), airports)
    booked = [
        Booking(request=offer.request, source="", booked_by=sender, booked_at=utc_now())
        for offer in offers
    ]
    amendment.apply(transaction, planning, Amendment(to, sender, booked, overwrite=again))


def _removal(offer: CarryOver, plan: Plan) -> dict[str, str]:
    """A patient who has flown part of the way cannot be cancelled."""
    event = {"id": f"{CARRY_OVER_PREFIX}{uuid.uuid4()}", "request": offer.id}
    if any(handover.request == offer.id for handover in plan.handovers):
        return event | {"type": "request_carried_over", "to": str(offer.to)}
    return event | {"type": "request_cancelled"}
