"""The report's plots, as SVG."""

import numpy as np

from simulations.calibration.findings import Findings
from simulations.reporting.plots import BLUE, GREY, RED, panels, svg

_MOST_DOTS = 1500


def errors(findings: Findings) -> str:
    figure, (by_length, within) = panels(
        "Minutes longer than planned, by length of leg", "Legs within so many minutes of plan, %"
    )
    legs, predictions = findings.legs, findings.predictions
    counted = np.flatnonzero(~findings.impossible)
    dots = counted[:: 1 + len(counted) // _MOST_DOTS]
    late = legs.minutes - [predictions.present_in_wind, predictions.proposed]
    reach = max(5, 1.2 * float(np.percentile(np.abs(late[:, counted]), 99)))
    steps = np.arange(int(reach) + 1)
    for own, colour, label in zip(late, (GREY, BLUE), ("present", "proposed"), strict=True):
        by_length.scatter(legs.nm[dots], own[dots], s=9, color=colour, alpha=0.5, linewidths=0)
        shares = 100 * np.searchsorted(np.sort(np.abs(own[counted])), steps, "right") / len(counted)
        within.plot(steps, shares, color=colour, label=label)
    by_length.set(xlabel="Nautical miles", ylim=(-reach, reach))
    within.set(xlabel="Minutes", ylim=(0, 102))
    within.locator_params(axis="x", integer=True)
    within.legend(frameon=False, loc="lower right")
    return svg(figure)


def invoices(findings: Findings) -> str:
    figure, (axes,) = panels("Each invoice, % above what its rates give")
    fit = findings.invoices
    judged = np.flatnonzero(fit.expected > 0)
    dots = judged[:: 1 + len(judged) // _MOST_DOTS]
    costs = np.array([findings.records.flights[at].cost for at in dots])
    axes.scatter(fit.expected[dots], 100 * (costs / fit.expected[dots] - 1), s=9, color=BLUE)
    if odd := [doubt for doubt in fit.doubts if doubt.expected > 0]:
        above = [min(100 * (doubt.given / doubt.expected - 1), 100) for doubt in odd]
        label = "stands out (drawn at 100 if higher)"
        axes.scatter([doubt.expected for doubt in odd], above, color=RED, marker="D", label=label)
        axes.set_ylim(min(-10, min(above) - 10), max(10, max(above) + 10))
        figure.legend(frameon=False, loc="outside upper right")
    axes.set_xlabel("Cost by the fitted rates")
    axes.xaxis.set_major_formatter("{x:,.0f}")
    return svg(figure)
