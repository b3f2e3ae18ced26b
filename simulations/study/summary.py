"""A study's findings: means a day, and differences paired by day."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

from simulations.reporting.intervals import Estimate, estimate, saving_pct
from simulations.study.outcomes import (
    FIGURES,
    HINDSIGHT,
    MANUAL,
    PATCH,
    POLICIES,
    REPAIR,
    Outcome,
    Trial,
)

_COMPARISONS = ((PATCH, MANUAL), (REPAIR, MANUAL), (REPAIR, PATCH), (HINDSIGHT, REPAIR))
_CENT = 0.01


@dataclass(frozen=True)
class Comparison:
    """A policy less its baseline, on the same days with the same events."""

    policy: str
    baseline: str
    level: float
    change_cost: float | None
    saving_pct: Estimate
    figures: dict[str, Estimate]


@dataclass(frozen=True)
class Summary:
    days: int
    events: float
    """A day."""
    policies: dict[str, dict[str, float | None]]
    differences: list[Comparison]
    by_level: list[Comparison]
    """`patch` and `repair` against `manual`, as disruptions grow more frequent."""
    by_change_cost: list[Comparison]
    """`repair` against `patch`."""
    just_in_time: list[Comparison]
    """`repair` with just-in-time departures against `repair`, without and with disruptions."""
    nightly: dict[str, float | None]
    """The optimal plans before any disruption, in the terms of the paper's study."""
    hindsight_bound_days: int
    """Days with no disruption, on which `hindsight` is the proven optimum."""
    hindsight_beaten_days: int
    refused_events: int
    """The most that any one policy refused."""
    unproven_plans: int


class _Table:
    def __init__(self, outcomes: Sequence[Outcome]) -> None:
        self.trials: dict[Trial, list[dict[str, float | None]]] = {}
        for outcome in outcomes:
            self.trials.setdefault(outcome.trial, []).append(outcome.figures)

    def column(self, trial: Trial, figure: str) -> list[float]:
        return [value for day in self.trials[trial] if (value := day[figure]) is not None]

    def means(self, trial: Trial) -> dict[str, float | None]:
        return {figure: estimate(self.column(trial, figure)).mean for figure in FIGURES}

    def compare(self, trial: Trial, baseline: str) -> Comparison:
        base = Trial(baseline, trial.level)
        pairs = list(zip(self.trials[trial], self.trials[base], strict=True))

        def difference(figure: str) -> Estimate:
            values = ((ours[figure], theirs[figure]) for ours, theirs in pairs)
            return estimate([a - b for a, b in values if a is not None and b is not None])

        saving = saving_pct(self.column(trial, "cost"), self.column(base, "cost"))
        figures = {figure: difference(figure) for figure in FIGURES}
        return Comparison(trial.policy, baseline, trial.level, trial.change_cost, saving, figures)


def summarise(outcomes: Sequence[Outcome]) -> Summary:
    table = _Table(outcomes)
    events = table.column(Trial(REPAIR), "events")
    objectives = [table.column(Trial(policy), "objective") for policy in POLICIES]
    foreseen = table.trials[Trial(HINDSIGHT)]
    return Summary(
        days=len(events),
        events=fmean(events),
        policies={policy: table.means(Trial(policy)) for policy in POLICIES},
        differences=[table.compare(Trial(policy), baseline) for policy, baseline in _COMPARISONS],
        by_level=[
            table.compare(trial, MANUAL)
            for trial in table.trials
            if trial.policy in (PATCH, REPAIR) and trial == Trial(trial.policy, trial.level)
        ],
        by_change_cost=[table.compare(t, PATCH) for t in table.trials if t.change_cost is not None],
        just_in_time=[table.compare(trial, REPAIR) for trial in table.trials if trial.just_in_time],
        nightly=_nightly(table),
        hindsight_bound_days=sum(not (day["events"] or day["unproven_plans"]) for day in foreseen),
        hindsight_beaten_days=sum(
            min(others) < hindsight - _CENT for *others, hindsight in zip(*objectives, strict=True)
        ),
        refused_events=round(max(sum(table.column(Trial(p), "refused_events")) for p in POLICIES)),
        unproven_plans=round(sum(sum(table.column(t, "unproven_plans")) for t in table.trials)),
    )


def _nightly(table: _Table) -> dict[str, float | None]:
    undisturbed = Trial(REPAIR, 0)
    requests = table.column(undisturbed, "requests")

    def per(figure: str, whole: str, scale: int = 1) -> float | None:
        part, total = (sum(table.column(undisturbed, name)) for name in (figure, whole))
        return scale * part / total if total else None

    return {
        "requests": fmean(requests),
        "requests_sd": stdev(requests) if len(requests) > 1 else None,
        "km_per_request": per("distance_km", "requests"),
        "hours_per_request": per("flight_hours", "requests"),
        "routes_per_request": per("routes", "requests"),
        "empty_legs_pct": per("empty_legs", "legs", 100),
    }
