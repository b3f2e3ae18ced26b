"""The plan that some events would lead to, with nothing stored."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from itertools import tee

from engine.model.airports import KnownRunways
from engine.model.consistency import within
from engine.model.errors import InputError
from engine.model.parsing import parse_event
from engine.model.plan import Plan
from engine.repair import repair
from engine.state.facts import DayState
from engine.state.log.admission import admit
from engine.state.log.fold import apply
from engine.work import Budget


def preview(
    state: DayState,
    plan: Plan,
    documents: Sequence[object],
    now: datetime | None,
    budget: Budget,
    earlier: Iterable[Plan] = (),
    on_fault: Callable[[Exception], None] | None = None,
    runways: KnownRunways | None = None,
) -> Plan:
    """One repair of `plan` after all of the events, whose ids may be left out."""
    older_plans = tee(earlier, len(documents))
    for place, (document, older) in enumerate(zip(documents, older_plans, strict=True)):
        if isinstance(document, dict):
            document = {"id": f"preview-{state.seq + 1}"} | document
        try:
            event = parse_event(document, state.day)
            if not state.already_logged(event):
                state = apply(state, admit(state, event, plan, now, older, runways))
        except InputError as refusal:
            raise InputError(within(f"events[{place}]", refusal.problems)) from None
    return repair(state, plan, now, budget, on_fault=on_fault)
