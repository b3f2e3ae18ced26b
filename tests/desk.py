"""A dispatcher's desk: one day, driven through the engine's public interface."""

import time
from datetime import datetime

import engine
from engine import Budget, Plan
from tests.worlds import Json


def budget() -> Budget:
    """Long enough that no test depends on the machine's speed."""
    return Budget(300, time.monotonic)


class Desk:
    def __init__(self, day: Json) -> None:
        self.state = engine.open_day(engine.parse_day(day))
        self.plans = [engine.repair(self.state, None, None, budget())]

    @property
    def plan(self) -> Plan:
        return self.plans[-1]

    def log(self, event: Json, now: datetime | None = None) -> None:
        """Take the event in, as when it arrives during a solve."""
        parsed = engine.parse_event(event, self.state.day)
        logged = engine.admit(self.state, parsed, self.plan, now, reversed(self.plans[:-1]))
        self.state = engine.apply(self.state, logged)

    def send(self, *events: Json) -> Plan:
        """Take the events in, and repair once."""
        for event in events:
            self.log(event)
        self.plans.append(engine.repair(self.state, self.plan, None, budget()))
        return self.plan
