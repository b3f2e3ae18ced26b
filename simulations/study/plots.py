"""The report's plots, as SVG."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from simulations.reporting.intervals import Estimate
from simulations.reporting.plots import BLUE, GREEN, GREY, PURPLE, RED, curve, gaps, panels, svg
from simulations.study.outcomes import (
    FIGURES,
    HEDGE,
    HINDSIGHT,
    MANUAL,
    PATCH,
    REPAIR,
    Outcome,
    Trial,
)
from simulations.study.summary import Hedging, Summary

_COLOURS = {MANUAL: GREY, PATCH: RED, REPAIR: BLUE, HINDSIGHT: GREEN, HEDGE: PURPLE}
_MARKERS = {PATCH: "s", REPAIR: "o"}


def saving_by_level(summary: Summary) -> str:
    figure, (saving, unserved, response) = panels(
        "Saving in cost, %", "More unserved requests a day", "Longer emergent response, min"
    )
    for policy, nudge in ((PATCH, -0.01), (REPAIR, 0.01)):
        points = [c for c in summary.by_level if c.policy == policy]
        levels = [c.level + nudge for c in points]
        _curve(saving, levels, [c.saving_pct for c in points], policy)
        _curve(unserved, levels, [c.figures["unserved"] for c in points], policy)
        _curve(response, levels, [c.figures["emergent_response_min"] for c in points], policy)
    for axes in figure.axes:
        axes.set_xticks(sorted({c.level for c in summary.by_level}))
    figure.supxlabel(f"Rate of disruption (1 is {summary.events:.1f} events a day)", size="medium")
    saving.legend(frameon=False)
    return svg(figure)


def change_cost_trade(summary: Summary) -> str:
    figure, (saving, unserved, moved) = panels(
        "Saving in cost, %", "More unserved requests a day", "More requests moved a day"
    )
    points = summary.by_change_cost
    steps = range(len(points))
    _curve(saving, steps, [c.saving_pct for c in points], REPAIR)
    _curve(unserved, steps, [c.figures["unserved"] for c in points], REPAIR)
    _curve(moved, steps, [c.figures["moved"] for c in points], REPAIR)
    for axes in figure.axes:
        axes.set_xticks(steps, [f"{c.change_cost:,g}" for c in points])
    figure.supxlabel("change_cost", size="medium")
    return svg(figure)


def hedging(found: Hedging) -> str:
    names = "cost", "routine_missed", "late_crews"
    figure, row = panels(*(FIGURES[name].title for name in names), height_in=2.6)
    for axes, name in zip(row, names, strict=True):
        heights = gaps([means[name] for means in found.means.values()])
        margins = gaps([None, found.differences[name].margin])
        colours = [_COLOURS[policy] for policy in found.means]
        axes.bar(list(found.means), heights, 0.5, yerr=margins, capsize=3, color=colours)
    row[0].yaxis.set_major_formatter("{x:,.0f}")
    return svg(figure)


def each_day(summary: Summary, outcomes: Sequence[Outcome]) -> str:
    figure, row = panels("Cost", "Unserved requests", "Emergent response, min")
    for axes, name in zip(row, ("cost", "unserved", "emergent_response_min"), strict=True):
        for place, policy in enumerate(summary.policies):
            days = [outcome.figures[name] for outcome in outcomes if outcome.trial == Trial(policy)]
            across = [place + 0.6 * ((day + 0.5) / len(days) - 0.5) for day in range(len(days))]
            axes.scatter(across, gaps(days), s=12, color=_COLOURS[policy], alpha=0.7, linewidths=0)
        axes.set_xticks(range(len(summary.policies)), list(summary.policies), size="small")
    row[0].yaxis.set_major_formatter("{x:,.0f}")
    row[1].locator_params(axis="y", integer=True)
    return svg(figure)


def _curve(axes: Axes, x: Sequence[float], estimates: Sequence[Estimate], policy: str) -> None:
    curve(axes, x, estimates, _COLOURS[policy], _MARKERS[policy], policy)
