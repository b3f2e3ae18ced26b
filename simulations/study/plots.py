"""The report's plots, as SVG."""

import io
from collections.abc import Sequence
from math import nan

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from simulations.study.intervals import Estimate
from simulations.study.outcomes import HINDSIGHT, MANUAL, PATCH, POLICIES, REPAIR, Outcome, Trial
from simulations.study.summary import Summary

# Okabe and Ito's colours, which colour-blind readers can tell apart.
_COLOURS = {MANUAL: "#777777", PATCH: "#d55e00", REPAIR: "#0072b2", HINDSIGHT: "#009e73"}
_MARKERS = {PATCH: "s", REPAIR: "o"}


def saving_by_level(summary: Summary) -> str:
    figure, (saving, unserved, response) = _panels(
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
    return _svg(figure)


def change_cost_trade(summary: Summary) -> str:
    figure, (saving, unserved, moved) = _panels(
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
    return _svg(figure)


def each_day(outcomes: Sequence[Outcome]) -> str:
    figure, panels = _panels("Cost", "Unserved requests", "Emergent response, min")
    for axes, name in zip(panels, ("cost", "unserved", "emergent_response_min"), strict=True):
        for place, policy in enumerate(POLICIES):
            days = [outcome.figures[name] for outcome in outcomes if outcome.trial == Trial(policy)]
            across = [place + 0.6 * ((day + 0.5) / len(days) - 0.5) for day in range(len(days))]
            axes.scatter(across, _gaps(days), s=12, color=_COLOURS[policy], alpha=0.7, linewidths=0)
        axes.set_xticks(range(len(POLICIES)), POLICIES)
    panels[0].yaxis.set_major_formatter("{x:,.0f}")
    panels[1].locator_params(axis="y", integer=True)
    return _svg(figure)


def _panels(*titles: str) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    for axes, title in zip(figure.subplots(1, len(titles)), titles, strict=True):
        axes.set_title(title, loc="left", size="medium")
        axes.axhline(0, color="#999999", linewidth=0.8)
        axes.spines[["top", "right"]].set_visible(False)
    return figure, figure.axes


def _curve(axes: Axes, x: Sequence[float], estimates: Sequence[Estimate], policy: str) -> None:
    means, margins = _gaps([e.mean for e in estimates]), _gaps([e.margin for e in estimates])
    colour, marker = _COLOURS[policy], _MARKERS[policy]
    axes.errorbar(x, means, margins, capsize=3, color=colour, marker=marker, label=policy)


def _gaps(values: Sequence[float | None]) -> list[float]:
    return [nan if value is None else value for value in values]


def _svg(figure: Figure) -> str:
    text = io.StringIO()
    # Random ids and a date would make two runs of one seed differ.
    with matplotlib.rc_context({"svg.hashsalt": "skymend"}):
        figure.savefig(text, format="svg", metadata={"Date": None})
    return text.getvalue()
