"""Who must hear of a plan: the crews and hospitals whom it affects, and the desks in an alarm."""

from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.telling.alarms import alarms_in, next_alarm_at
from engine.telling.to_tell import to_tell

__all__ = ["with_who_to_tell"]


def with_who_to_tell(plan: Plan, state: DayState, standing: Plan | None) -> Plan:
    plan = plan.model_copy(update={"to_tell": to_tell(plan, state)})
    return plan.model_copy(
        update={
            "alarms": alarms_in(plan, state, standing),
            "next_alarm_at": next_alarm_at(plan, state),
        }
    )
