"""The page that `skymend risk` writes."""

from collections.abc import Mapping

import numpy as np

from engine.risk.chances import FRAGILE_BELOW, Forecast, Slack
from simulations.reporting.pages import render
from simulations.reporting.plots import BLUE, RED, panels, svg
from simulations.risk import findings

_MOST_PLOTTED = 12


def report_html(source: str, forecast: Forecast) -> str:
    """`source` says which plan was flown, and how."""
    return render(
        "risk/report.html", source=source, forecast=forecast, findings=findings, tightest=_tightest
    )


def _tightest(slacks: Mapping[str, Slack], chance: str) -> str:
    shown = findings.worst_first(slacks)[:_MOST_PLOTTED]
    figure, (chances, minutes) = panels(
        f"{chance}, %", "Slack, min: as planned, and on 9 days in 10"
    )
    for place, (_, slack) in enumerate(shown):
        colour = RED if slack.chance < FRAGILE_BELOW else BLUE
        chances.bar(place, 100 * slack.chance, 0.6, color=colour)
        minutes.vlines(place, *np.quantile(slack.sampled, (0.05, 0.95)), color=colour, linewidth=3)
        minutes.plot(place, slack.planned, "k_", markersize=12)
    chances.axhline(100 * FRAGILE_BELOW, color="#999999", linestyle=":")
    for axes in figure.axes:
        # An id is plain text, whatever dollar signs it holds.
        names = [name[:16] for name, _ in shown]
        axes.set_xticks(range(len(shown)), names, rotation=45, ha="right", parse_math=False)
    return svg(figure)
