"""A study's findings: means a day, and differences paired by day."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

from simulations.reporting.intervals import Estimate, estimate, saving_pct
from simulations.study.outcomes import (
    FIGURES,
    HEDGE,
    HINDSIGHT,
    MANUAL,
    PATCH,
    POLICIES,
    REPAIR,
    Outcome,
    Trial,
)

_COMPARISONS = (
    (PATCH, MANUAL),
    (REPAIR, MANUAL),
    (REPAIR, PATCH),
    (HINDSIGHT, REPAIR),
    (HEDGE, REPAIR),
)
_CENT = 0.01
_HEDGING_FIGURES = ("cost", "routine_missed", "late_crews", "emergent_unserved", "moved")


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
class Hedging:
    """`hedge` against `repair`. Each day counts once, by its mean over the samples."""

    samples: int
    hedged_days: int
    means: dict[str, dict[str, float | None]]
    """By policy."""
    differences: dict[str, Estimate]
    saving_pct: dict[str, Estimate]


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
    """Days with no disruption or late leg, on which `hindsight` is the proven optimum."""
    hindsight_beaten_days: int
    refused_events: int
    """The most that any one policy refused."""
    unproven_plans: int
    hedging: Hedging | None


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
    policies = [policy for policy in (*POLICIES, HEDGE) if Trial(policy) in table.trials]
    events = table.column(Trial(REPAIR), "events")
    objectives = [table.column(Trial(policy), "objective") for policy in POLICIES]
    foreseen = table.trials[Trial(HINDSIGHT)]
    return Summary(
        days=len(events),
        events=fmean(events),
        policies={policy: table.means(Trial(policy)) for policy in policies},
        differences=[table.compare(Trial(p), base) for p, base in _COMPARISONS if p in policies],
        by_level=[
            table.compare(trial, MANUAL)
            for trial in table.trials
            if trial.policy in (PATCH, REPAIR) and trial == Trial(trial.policy, trial.level)
        ],
        by_change_cost=[table.compare(t, PATCH) for t in table.trials if t.change_cost is not None],
        just_in_time=[table.compare(trial, REPAIR) for trial in table.trials if trial.just_in_time],
        nightly=_nightly(table),
        hindsight_bound_days=sum(
            not (day["events"] or day["late_reports"] or day["unproven_plans"]) for day in foreseen
        ),
        hindsight_beaten_days=sum(
            min(others) < hindsight - _CENT for *others, hindsight in zip(*objectives, strict=True)
        ),
        refused_events=round(max(sum(table.column(Trial(p), "refused_events")) for p in policies)),
        unproven_plans=round(sum(sum(table.column(t, "unproven_plans")) for t in table.trials)),
        hedging=_hedging(table) if HEDGE in policies else None,
    )


def _hedging(table: _Table) -> Hedging:
    samples = [trial.sample for trial in table.trials if trial.policy == HEDGE]

    def by_day(policy: str, figure: str) -> list[float]:
        columns = (table.column(Trial(policy, sample=sample), figure) for sample in samples)
        return [fmean(day) for day in zip(*columns, strict=True)]

    pairs = {name: (by_day(HEDGE, name), by_day(REPAIR, name)) for name in _HEDGING_FIGURES}
    return Hedging(
        samples=len(samples),
        hedged_days=sum(count > 0 for count in table.column(Trial(HEDGE), "hedges")),
        means={p: {name: fmean(by_day(p, name)) for name in pairs} for p in (REPAIR, HEDGE)},
        differences={
            name: estimate([a - b for a, b in zip(*pair, strict=True)])
            for name, pair in pairs.items()
        },
        saving_pct={name: saving_pct(*pair) for name, pair in pairs.items()},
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
