"""A dispatcher's desk: one day, driven through the engine's public interface."""

import time
from copy import copy
from datetime import datetime

import engine
from engine import Budget, Event, Plan
from engine.fallback import no_fallback
from tests.worlds import Json


def budget() -> Budget:
    """Long enough that no test depends on the machine's speed."""
    return Budget(300, time.monotonic)


class Desk:
    """With `now` it runs on the real clock, which stands still until `now` is set again."""

    def __init__(self, day: Json, now: datetime | None = None, hedges=()) -> None:
        self.now = now
        self.state = engine.open_day(engine.parse_day(day), real_clock=now is not None)
        self.plans = [
            engine.repair(self.state, None, now, budget(), on_fault=no_fallback, hedges=hedges)
        ]

    @property
    def plan(self) -> Plan:
        return self.plans[-1]

    def log(self, event: Json, now: datetime | None = None) -> None:
        """Take the event in, as when it arrives during a solve."""
        parsed, earlier = engine.parse_event(event, self.state.day), reversed(self.plans[:-1])
        logged = engine.admit(self.state, parsed, self.plan, now or self.now, earlier)
        self.state = engine.apply(self.state, logged)

    def send(self, *events: Json) -> Plan:
        """Take the events in, and repair once."""
        for event in events:
            self.log(event)
        self.plans = [
            *self.plans,
            engine.repair(self.state, self.plan, self.now, budget(), on_fault=no_fallback),
        ]
        return self.plan

    def after(self, offer: Event) -> Plan:
        """The plan that an offered event leads to. The desk stays as it is."""
        return copy(self).send(offer.model_dump(mode="json"))
