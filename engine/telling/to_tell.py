"""Whose plan differs from what they were last told, or else from the plan that seeded the day."""

from collections.abc import Iterator

from engine.model.plan import Plan, ToTell
from engine.state.facts import DayState
from engine.state.log.briefings import whole_briefing
from engine.telling.crews import crew_news
from engine.telling.hospitals import hospital_news
from engine.telling.views import View


def to_tell(plan: Plan, state: DayState) -> tuple[ToTell, ...]:
    """Soonest first. Of those due at once, crews come first."""
    return tuple(sorted(_entries(plan, state), key=lambda entry: entry.due))


def _entries(plan: Plan, state: DayState) -> Iterator[ToTell]:
    if state.seeded_plan is None:
        return
    true = View(whole_briefing(plan))
    everyone = View(state.told.get((), state.seeded_plan))

    def believed(*audience: str) -> View:
        return View(state.told[audience]) if audience in state.told else everyone

    for aircraft in state.fleet:
        if news := crew_news(state.day, aircraft, believed("aircraft", aircraft), true):
            yield news
    for request in state.day.requests:
        if news := hospital_news(state, request, believed("request", request.id), true, plan.as_of):
            yield news
