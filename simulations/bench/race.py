"""One row of the benchmark: every contestant on the same days and cores, and the verdict."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from statistics import median

import numpy as np

from engine import Plan
from simulations.bench.calls import FIRST_CALL, measure_calls
from simulations.bench.contestants import (
    SERVICE,
    SKYMEND,
    VROOM,
    Series,
    Service,
    measure,
    measure_repairs,
    measure_seeding,
)
from simulations.bench.rows import Row

MOST_OVERRUN = 0.1
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Terms:
    days: int
    seed: int
    time_limit_s: float
    threads: int


@dataclass(frozen=True)
class Figures:
    """Medians over the runs, unless the name says otherwise. Shares are fractions of 1."""

    runs: int
    proven: int
    seconds: float
    seconds_p95: float
    cost: float
    most_unserved: int
    above_optimum: float | None
    """Of the objective. Known only where Skymend proved the optimum of the very same days."""
    worst_gap: float
    columns: float
    peak_mb: float | None
    worst_overrun: float | None
    each_seconds: list[float]


@dataclass(frozen=True)
class Target:
    """Met when what was measured is no more than `most`."""

    figure: str
    unit: str
    most: float
    measured: float | None
    met: bool


@dataclass(frozen=True)
class Result:
    name: str
    work: str
    v_seconds: float
    ratio_to_v: float
    targets: list[Target]
    met: bool
    contestants: dict[str, Figures]


def race(row: Row, terms: Terms, serve: Callable[[], AbstractContextManager[Service]]) -> Result:
    days = [row.day(terms.seed, number) for number in range(terms.days)]
    limits_s = [terms.time_limit_s] * len(days)
    for_vroom = [row.day_for_vroom(terms.seed, number) for number in range(terms.days)]
    field = {VROOM: measure(VROOM, for_vroom, limits_s, terms.threads)}
    if row.against_vroom:
        limits_s = [run.seconds for run in field[VROOM].runs]
    if row.through == "engine":
        field[SKYMEND] = measure(SKYMEND, days, limits_s, terms.threads)
    elif row.through == "calls":
        field |= measure_calls(serve, days, terms.time_limit_s)
    else:
        with serve() as service:
            field[SERVICE] = (
                measure_seeding(service, days, terms.time_limit_s)
                if row.through == "seeding"
                else measure_repairs(service, days, terms.time_limit_s, terms.seed)
            )
    field |= {name: measure(name, days, limits_s, terms.threads) for name in row.others}
    return judge(row, field)


def judge(row: Row, field: dict[str, Series]) -> Result:
    ours = SKYMEND if row.through == "engine" else SERVICE
    plans = [run.plan for run in field[ours].runs]
    optima = plans if all(plan.solve.status == "optimal" for plan in plans) else None
    optima = None if row.through == "calls" else optima  # No two series answer the same call.
    figures = {
        name: _figures(series, None if name == VROOM and row.every_rule else optima)
        for name, series in field.items()
    }
    v_seconds = figures[VROOM].seconds
    seconds = figures[ours].seconds_p95 if row.through == "repairs" else figures[ours].seconds
    targets = list(_targets(row, figures[ours], seconds / v_seconds))
    if row.most_v and (first := figures.get(FIRST_CALL)):
        targets.append(_target("first calls not proven", "count", 0, first.runs - first.proven))
        targets.append(_target("time of a first call", "V", row.most_v, first.seconds / v_seconds))
    if row.against_vroom:
        dearer = max(map(_above, plans, (run.plan for run in field[VROOM].runs)))
        targets.append(_target("worst objective above VROOM's", "share", 0, dearer))
    met = all(target.met for target in targets)
    return Result(row.name, row.work, v_seconds, seconds / v_seconds, targets, met, figures)


def _targets(row: Row, ours: Figures, ratio_to_v: float) -> Iterator[Target]:
    if row.proven:
        yield _target(
            "days not proven", "count", ours.runs * (1 - row.proven) // 1, ours.runs - ours.proven
        )
    if row.most_v:
        yield _target("time", "V", row.most_v, ratio_to_v)
    if row.most_gap:
        yield _target("worst gap to the bound", "share", row.most_gap, ours.worst_gap)
    if row.most_mb:
        yield _target("peak memory", "MB", row.most_mb, ours.peak_mb)
    yield _target("overrun of the limit", "share", MOST_OVERRUN, ours.worst_overrun)


def _target(figure: str, unit: str, most: float, measured: float | None) -> Target:
    met = measured is not None and measured <= most + _ROUNDING
    return Target(figure, unit, most, measured, met)


def _figures(series: Series, optima: list[Plan] | None) -> Figures:
    plans, seconds = [run.plan for run in series.runs], [run.seconds for run in series.runs]
    overruns = [max(0.0, run.seconds / run.limit_s - 1) for run in series.runs if run.limit_s]
    return Figures(
        runs=len(plans),
        proven=sum(run.plan.solve.status == "optimal" and run.order_proven for run in series.runs),
        seconds=median(seconds),
        seconds_p95=float(np.percentile(seconds, 95)),
        cost=median(plan.cost.total for plan in plans),
        most_unserved=max(len(plan.unserved) for plan in plans),
        above_optimum=median(map(_above, plans, optima)) if optima else None,
        worst_gap=max(1 - plan.solve.bound / plan.solve.objective for plan in plans),
        columns=median(plan.solve.columns for plan in plans),
        peak_mb=series.peak_mb,
        worst_overrun=max(overruns, default=None),
        each_seconds=seconds,
    )


def _above(plan: Plan, other: Plan) -> float:
    return plan.solve.objective / other.solve.objective - 1
