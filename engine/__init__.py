"""The Skymend engine: a day, its events, and the plan that follows from them.

The names in `__all__` are the public interface. Nothing here does I/O or reads a clock.
"""

from engine.checker import Violation, check_plan
from engine.model.day import Day
from engine.model.errors import InputError, Problem
from engine.model.events import Event
from engine.model.log import LoggedEvent
from engine.model.parsing import parse_day, parse_event
from engine.model.plan import Plan
from engine.repair import UnlawfulPlanError, repair, warm_up
from engine.state.facts import DayState, open_day
from engine.state.log.admission import admit
from engine.state.log.fold import apply
from engine.state.log.portable import portable
from engine.work import Budget

__all__ = [
    "Budget",
    "Day",
    "DayState",
    "Event",
    "InputError",
    "LoggedEvent",
    "Plan",
    "Problem",
    "UnlawfulPlanError",
    "Violation",
    "admit",
    "apply",
    "check_plan",
    "open_day",
    "parse_day",
    "parse_event",
    "portable",
    "repair",
    "warm_up",
]
