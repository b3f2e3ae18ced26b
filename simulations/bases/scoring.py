"""What a choice comes to on a day, flown through the engine with all the day's events."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import engine
from engine.legs.limits import end_of_last_duty
from engine.legs.tariff import dropoff_cost
from engine.model.calendar import minute
from engine.state.flown.history import History
from simulations.bases.history import PastDay
from simulations.bases.moves import Choice, after_moves
from simulations.study.outcomes import emergent_responses_min

if TYPE_CHECKING:
    from simulations.study.flying import Flown

_CHOICES_A_TASK = 4

_warm_up = cache(engine.warm_up)


@dataclass(frozen=True)
class Score:
    objective: float
    """The day as flown: its cost, and the penalties for delay and for unserved patients."""
    cost: float
    unserved: int
    emergent_unserved: int
    responses_min: Mapping[str, int]
    """From the call to the patient's takeoff, for each emergent call that was served."""
    refusals: tuple[str, ...]
    proven: bool


class Scores:
    """Each choice's score on each day. No day is flown twice for moves that do not touch it."""

    def __init__(self, days: Sequence[PastDay], workers: Executor) -> None:
        self.days, self.workers = days, workers
        self._airframes = [{shift.airframe_id for shift in past.shifts} for past in days]
        self._known: dict[tuple[int, Choice], Score] = {}

    @property
    def flown(self) -> int:
        return len(self._known)

    def of(self, choice: Choice, day: int) -> Score:
        return self._known[day, self._touching(choice, day)]

    def total(self, choice: Choice, days: Iterable[int]) -> float:
        return sum(self.of(choice, day).objective for day in days)

    def fly(self, choices: Sequence[Choice], days: range, done: Callable[[], object]) -> None:
        """`done` is called once for each choice and day."""
        tasks, spared = {}, len(choices) * len(days)
        for day in days:
            distinct = dict.fromkeys(self._touching(choice, day) for choice in choices)
            new = [choice for choice in distinct if (day, choice) not in self._known]
            spared -= len(new)
            for first in range(0, len(new), _CHOICES_A_TASK):
                batch = new[first : first + _CHOICES_A_TASK]
                tasks[self.workers.submit(_score_each, self.days[day], batch)] = day, batch
        for _ in range(spared):
            done()
        for task in as_completed(tasks):
            day, batch = tasks[task]
            for choice, result in zip(batch, task.result(), strict=True):
                self._known[day, choice] = result
                done()

    def _touching(self, choice: Choice, day: int) -> Choice:
        return tuple(move for move in choice if move.airframe in self._airframes[day])


def flown_day(past: PastDay) -> "Flown":
    """The optimal plan at night, and the optimal repair after each event."""
    # The optimiser takes seconds to import, and only the workers need it.
    from engine.solver import solve
    from simulations.study.flying import fly, next_plan, open_day

    _warm_up()
    return fly(past.day, next_plan(open_day(past.day), None, solve), past.events, lambda _: solve)


def score(past: PastDay, choice: Choice) -> Score:
    flown = flown_day(after_moves(past, choice))
    day, closed = flown.state.day, flown.closed
    unserved = {entry.request for entry in closed.unserved}
    emergent = [request for request in day.requests if request.priority == "emergent"]
    return Score(
        objective=closed.solve.objective + _for_a_common_end(past, flown),
        cost=closed.cost.total,
        unserved=len(unserved),
        emergent_unserved=sum(request.id in unserved for request in emergent),
        responses_min=emergent_responses_min(flown.state, closed),
        refusals=flown.refusals,
        proven=all(plan.solve.status == "optimal" for plan in flown.plans),
    )


def _score_each(past: PastDay, choices: Sequence[Choice]) -> list[Score]:
    return [score(past, choice) for choice in choices]


def _for_a_common_end(past: PastDay, flown: "Flown") -> float:
    """An unserved patient is charged until the last duty ends. Ending it sooner is no gain."""
    day, closed = flown.state.day, flown.closed
    own = end_of_last_duty(day)
    common = end_of_last_duty(past.day.model_copy(update={"aircraft": past.shifts}))
    waiting = History(flown.state, closed, minute(closed.as_of)).waiting()
    return sum(dropoff_cost(day, r, common) - dropoff_cost(day, r, own) for r, _ in waiting)
