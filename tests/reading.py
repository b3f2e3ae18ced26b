"""Plans and refusals, in a form that a test can state in a line."""

import pytest

from engine import InputError, Plan
from engine.model.plan import Alert, Leg
from tests.desk import Desk
from tests.worlds import Json, aircraft, day, request


def shared_day(*others: Json, **first_request: object) -> Json:
    """P1 flies A 08:00-08:40 B 09:10-09:50 [R1] C 10:20-11:00 [R1 R2] D 11:30-13:10 A.

    R1 may be on board for 200 minutes, and R2 for 140.
    """
    requests = [request("R1", "B", "D", **first_request), request("R2", "C", "D")]
    return day(requests, [aircraft(), *others])


def dear_aircraft(id: str = "P2", base: str = "C", **changes: object) -> Json:
    """One that flies only when P1 cannot."""
    rates = {"charter_cost_per_hour": 6000, "advanced_charter_cost_per_hour": 6000}
    return aircraft(id, base, **rates | changes)


def tight_day(**changes: object) -> Json:
    """P1 lands R1 on the minute of the deadline, 09:50. For 4,300 more, P2 would land at 08:40."""
    fleet = [aircraft(), dear_aircraft(base="B")]
    return day([request(dropoff_before="09:50")], fleet) | changes


def legs(plan: Plan, aircraft: str = "P1") -> list[Leg]:
    return [leg for route in plan.routes if route.aircraft == aircraft for leg in route.legs]


def route(plan: Plan, aircraft: str = "P1") -> str:
    """Such as `A 08:00-08:40 B | 09:10-09:50 [R1] C`, with the bar after the frozen legs."""
    words: list[str] = []
    was_frozen = False
    for leg in legs(plan, aircraft):
        words += [] if words else [leg.from_]
        words += ["|"] if was_frozen and not leg.frozen else []
        words += [f"{leg.takeoff:%H:%M}{'-' if leg.kind == 'flight' else '~'}{leg.landing:%H:%M}"]
        words += [f"[{' '.join(leg.patients)}]"] if leg.patients else []
        words += [leg.to]
        was_frozen = leg.frozen
    return " ".join(words + ["|"] * was_frozen)


class SeenAlert(tuple):
    """Compares as `(kind, subject, minutes)`. It keeps its `message`, which a failure shows."""

    def __new__(cls, alert: Alert):
        seen = super().__new__(cls, (alert.kind, alert.request or alert.aircraft, alert.minutes))
        seen.message = alert.message
        return seen

    def __repr__(self) -> str:
        return f"{tuple(self)} {self.message!r}"


def alerts(plan: Plan) -> list[SeenAlert]:
    return sorted(map(SeenAlert, plan.alerts), key=lambda seen: (*seen[:2], seen[2] or 0))


def messages(plan: Plan, kind: str) -> list[str]:
    return [seen.message for seen in alerts(plan) if seen[0] == kind]


def unserved(plan: Plan) -> list[str]:
    return [entry.request for entry in plan.unserved]


def refusal(desk: Desk, event: Json) -> str:
    with pytest.raises(InputError) as refused:
        desk.log(event)
    return str(refused.value)
