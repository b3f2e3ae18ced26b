"""The look of a report's plots, and their SVG."""

import io
from collections.abc import Sequence
from math import nan

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from simulations.reporting.intervals import Estimate

# Okabe and Ito's colours, which colour-blind readers can tell apart.
GREY, RED, BLUE, GREEN, PURPLE = "#777777", "#d55e00", "#0072b2", "#009e73", "#cc79a7"


def panels(*titles: str, height_in: float = 3.2) -> tuple[Figure, list[Axes]]:
    """Plots side by side, each with a line at zero."""
    figure = Figure(figsize=(10, height_in), layout="constrained")
    for axes, title in zip(figure.subplots(1, len(titles), squeeze=False)[0], titles, strict=True):
        axes.set_title(title, loc="left", size="medium")
        axes.axhline(0, color="#999999", linewidth=0.8)
        axes.spines[["top", "right"]].set_visible(False)
    return figure, figure.axes


def curve(
    axes: Axes,
    x: Sequence[float],
    estimates: Sequence[Estimate],
    colour: str = BLUE,
    marker: str = "o",
    label: str | None = None,
) -> None:
    """Means, with their intervals as bars."""
    means, margins = gaps([e.mean for e in estimates]), gaps([e.margin for e in estimates])
    axes.errorbar(x, means, margins, capsize=3, color=colour, marker=marker, label=label)


def gaps(values: Sequence[float | None]) -> list[float]:
    return [nan if value is None else value for value in values]


def svg(figure: Figure) -> str:
    text = io.StringIO()
    # Random ids and a date would make two runs of one seed differ.
    with matplotlib.rc_context({"svg.hashsalt": "skymend"}):
        figure.savefig(text, format="svg", metadata={"Date": None})
    return text.getvalue()
