"""The search's choices, judged on days that it did not search."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from statistics import fmean

import engine
from simulations.bases.moves import Choice
from simulations.bases.question import Question
from simulations.bases.scoring import Score, Scores
from simulations.bases.search import Progress, Step, search, usual_budget
from simulations.reporting.intervals import Estimate, estimate, ratio_of_totals

FEWEST_TO_SPLIT = 10
"""Fewer days would leave under four to judge on, and an interval too wide to mean anything."""

RESPONSE = "emergent_response_min"

_SHARE_HELD_OUT = 0.4
_DAILY = ("cost", "unserved", "emergent_unserved", "objective")


@dataclass(frozen=True)
class Judged:
    step: Step
    figures: Mapping[str, Estimate]
    """Means a day, and the mean response to the calls that every step's choice served."""
    changes: Mapping[str, Estimate]
    """Against no move, paired by day."""
    last_move: Estimate
    """The change in the objective against one move fewer."""
    searched_change: float
    """The change in the objective on the days searched, which flatters the choice."""


@dataclass(frozen=True)
class Findings:
    question: Question
    steps: list[Judged]
    """For 0, 1, … N moves. With no day held out, they are judged on the days searched."""
    searched: list[str]
    held_out: list[str]
    calls: int
    """The emergent calls over which response is taken."""
    days_flown: int
    refusals: list[str]
    """The events that the engine refused to the present bases or to a step's choice."""
    proven: bool

    @property
    def choice(self) -> Choice:
        return self.steps[-1].step.choice


def usual_hold_out(days: int) -> int:
    return round(_SHARE_HELD_OUT * days) if days >= FEWEST_TO_SPLIT else 0


def find_bases(
    question: Question,
    most: int,
    hold_out: int,
    budget: int | None,
    workers: Executor,
    progress: Progress,
) -> Findings:
    """The last `hold_out` days have no say in any choice."""
    # One worker compiles the kernels, and the others find them in the cache.
    workers.submit(engine.warm_up).result()
    split = len(question.days) - hold_out
    searched, held_out = (
        Scores(d, workers) for d in (question.days[:split], question.days[split:])
    )
    steps = search(searched, question.moves, most, budget or usual_budget(searched.days), progress)
    choices = [step.choice for step in steps]
    if hold_out:
        with progress("Judging on the days held out", len(choices) * hold_out) as done:
            held_out.fly(choices, range(hold_out), done)
    seen, unseen = _table(searched, choices), _table(held_out, choices)
    judged = unseen if hold_out else seen
    calls = [
        set.intersection(*(set(score.responses_min) for score in day))
        for day in zip(*judged, strict=True)
    ]

    def figures(size: int, less: int | None = None) -> dict[str, Estimate]:
        found = _figures(judged[size], None if less is None else judged[less], calls)
        # An interval over the days searched would claim more than is known.
        return found if hold_out else {n: Estimate(x.mean, None) for n, x in found.items()}

    every = [
        (past.name, score)
        for early, late in zip(seen, unseen, strict=True)
        for past, score in zip(question.days, early + late, strict=True)
    ]
    return Findings(
        question=question,
        steps=[
            Judged(
                step,
                figures=figures(size),
                changes=figures(size, less=0),
                last_move=figures(size, less=max(0, size - 1))["objective"],
                searched_change=_mean_objective(seen[size]) - _mean_objective(seen[0]),
            )
            for size, step in enumerate(steps)
        ],
        searched=sorted(past.name for past in searched.days),
        held_out=sorted(past.name for past in held_out.days),
        calls=sum(map(len, calls)),
        days_flown=searched.flown + held_out.flown,
        refusals=sorted({f"{name}: {why}" for name, score in every for why in score.refusals}),
        proven=all(score.proven for _, score in every),
    )


def _table(scores: Scores, choices: Sequence[Choice]) -> list[list[Score]]:
    return [[scores.of(choice, day) for day in range(len(scores.days))] for choice in choices]


def _mean_objective(scores: Sequence[Score]) -> float:
    return fmean(score.objective for score in scores)


def _figures(
    scores: Sequence[Score], less: Sequence[Score] | None, calls: Sequence[set[str]]
) -> dict[str, Estimate]:
    daily = _daily(scores, calls)
    for name, others in _daily(less, calls).items() if less else ():
        daily[name] = [own - other for own, other in zip(daily[name], others, strict=True)]
    response = _per_call(daily.pop(RESPONSE), [len(day) for day in calls])
    return {name: estimate(values) for name, values in daily.items()} | {RESPONSE: response}


def _daily(scores: Sequence[Score], calls: Sequence[set[str]]) -> dict[str, list[float]]:
    """Only calls that every choice served count, or reaching a remote patient would look slow."""
    minutes: list[float] = [
        sum(score.responses_min[call] for call in day)
        for score, day in zip(scores, calls, strict=True)
    ]
    return {name: [getattr(s, name) for s in scores] for name in _DAILY} | {RESPONSE: minutes}


def _per_call(minutes: Sequence[float], calls: Sequence[int]) -> Estimate:
    """One day's calls hang together, so a margin takes two days that have some."""
    mean = ratio_of_totals(minutes, calls)
    return mean if sum(map(bool, calls)) > 1 else Estimate(mean.mean, None)
