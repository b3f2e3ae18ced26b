"""Choosing hedges: screen many, race a few, and try the winner against the plain plan afresh."""

import datetime as dt
from dataclasses import dataclass, replace
from itertools import pairwise

from engine.model.calendar import minute
from engine.model.day import Day
from engine.model.plan import Hedge, Plan
from engine.risk.candidates import Screening
from engine.risk.racing import Gain, Mapper, Race
from engine.risk.sampled_days import Repairs
from engine.risk.spread import Draws, Spread
from engine.state.facts import DayState
from engine.work import Budget, part_of

TIME_LIMIT_S = 110
"""With the plan's own solve, that is two minutes."""

_SCREENING_SAMPLES = 2000
_RACE_EFFORT, _TRIAL_EFFORT = 80, 240
# Of the time left. It runs out only on a day whose solves are slow.
_SCREENING_SHARE, _RACE_SHARE, _TRIAL_SHARE = 0.35, 0.3, 0.9


@dataclass(frozen=True)
class Choice:
    hedges: tuple[Hedge, ...]
    """Each with its price and message. None, unless the gain is told apart from noise."""
    gain: Gain | None
    """Of the best candidate on the plain plan, if there was one to try."""
    cut_short: bool
    """The clock ended a stage, so that the same seed may choose otherwise."""


def choose_hedges(
    state: DayState,
    spread: Spread,
    seed: int,
    budget: Budget,
    solve_s: float,
    mapper: Mapper = map,
    standing: Plan | None = None,
    now: dt.datetime | None = None,
) -> Choice:
    """The hedges to pass to `repair`, with the same `standing` and `now`.

    Every solve runs through `mapper`, so the budget's clock must read the same on its workers.
    """
    ran_out = False

    def stage(name: str, share: float, samples: int = 0) -> tuple[Draws, Repairs]:
        draws = Draws(spread, f"{name} {seed} {state.day.date}", range(samples))
        return draws, Repairs(part_of(budget, share * budget.remaining), solve_s)

    screening = Screening(
        state, standing, now, *stage("screening", _SCREENING_SHARE, _SCREENING_SAMPLES)
    )
    [(plain, *candidates)] = mapper(Screening.shortlist, [screening])
    ran_out |= not screening.repairs.budget.remaining
    if not candidates:
        return Choice((), None, ran_out)

    race = Race(state, *stage("race", _RACE_SHARE), _RACE_EFFORT, mapper)
    winner = candidates[race.winner([candidate.plan for candidate in candidates])]
    ran_out |= not race.repairs.budget.remaining

    # The winner of a race has had luck in it, so its gain is measured on other samples.
    trial = Race(state, *stage("trial", _TRIAL_SHARE), _TRIAL_EFFORT, mapper)
    gain = trial.gain(winner.plan, plain.plan)
    ran_out |= not trial.repairs.budget.remaining
    if not (gain and gain.is_likely):
        return Choice((), gain, ran_out)

    pricing = replace(screening, repairs=Repairs(budget, solve_s))
    fewer = [winner.hedges[:count] for count in range(1, len(winner.hedges))]
    costs = [each.plan.cost.total for each in (plain, *mapper(pricing.solved, fewer), winner)]
    hedges = (
        _described(state.day, hedge, round(after - before, 2))
        for hedge, (before, after) in zip(winner.hedges, pairwise(costs), strict=True)
    )
    return Choice(tuple(hedges), gain, ran_out)


def _described(day: Day, hedge: Hedge, price: float) -> Hedge:
    """`price` is what it adds to the hedges before it."""
    cost = (
        f"It {'adds' if price > 0 else 'saves'} {abs(price):,.0f}" if price else "It adds nothing"
    )
    return hedge.model_copy(update={"price": price, "message": f"{_clause(day, hedge)}. {cost}."})


def _clause(day: Day, hedge: Hedge) -> str:
    who = " and ".join(hedge.aircraft or ())
    if hedge.from_ and hedge.until:
        since, until = (day.calendar.clock_time(minute(t)) for t in (hedge.from_, hedge.until))
        return (
            f"No takeoff or landing{who and f' by {who}'} at {hedge.airport} "
            f"from {since} until {until}, in case it closes"
        )
    if hedge.kind == "reserve":
        return f"{who} is kept free of routine work, in case another aircraft is lost"
    if hedge.kind == "duty_buffer":
        return f"Crews are home {hedge.minutes} minutes before duty ends, in case legs run late"
    return (
        f"Routine patients land {hedge.minutes} minutes before their deadlines, "
        "in case legs run late"
    )
