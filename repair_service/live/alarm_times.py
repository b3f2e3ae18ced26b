"""Which days need a repair because the clock has reached an alarm, though no event has come."""

import datetime as dt

from sqlalchemy import Connection

from engine import Plan
from repair_service.clock import DAY, Clock
from repair_service.store import days, plans
from repair_service.store.days import DAYS_BACK, Head
from repair_service.store.snapshots import Snapshot


class AlarmTimes:
    """It reads them from the stored plans, once for each, so every replica and restart agrees."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._times: dict[Head, dt.datetime | None] = {}

    def heads_due(self, connection: Connection) -> list[Head]:
        """Of the days whose plan includes every event."""
        if (now := self._clock.now()) is None:
            return []
        # The day's own date may be one behind the clock's.
        recent = days.heads_from(connection, now.date() - (DAYS_BACK + 1) * DAY)
        self._times = {head: self._time(connection, head) for head in recent if not head.behind}
        return [head for head, time in self._times.items() if time and time <= now]

    def is_due(self, day: Snapshot) -> bool:
        now, time = self._clock.now(), day.standing and _next_repair_at(day.standing.plan)
        return bool(now and time and time <= now)

    def _time(self, connection: Connection, head: Head) -> dt.datetime | None:
        if head in self._times:
            return self._times[head]
        return _next_repair_at(plans.latest(connection, head).plan)


def _next_repair_at(plan: Plan) -> dt.datetime | None:
    """A repair that was cut short after its first plan is still due."""
    return plan.next_alarm_at if plan.final else plan.as_of
