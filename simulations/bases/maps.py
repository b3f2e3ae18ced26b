"""A map of one choice: where patients are picked up, the bases, and the moves."""

from collections import Counter
from collections.abc import Iterable, Mapping
from math import cos, radians
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from engine.model.wind_field import Floats
from simulations.bases.land import Land
from simulations.bases.moves import Choice
from simulations.bases.question import Question
from simulations.reporting.plots import BLUE, GREY, RED, svg

_WIDTH_IN, _HEIGHT_IN = 10, 6.4
_LEAST_MARGIN_DEG = 0.5
_ALL_DOTS_PT2 = 6000
_INK, _WATER = "#1c232b", "#dcebf5"
_LAYERS: dict[str, dict[str, Any]] = {
    "countries": {"facecolor": "#f7f6f1", "edgecolor": "#a9b0b6", "linewidth": 0.7},
    "subunits": {"facecolor": "none", "edgecolor": "#c9cdd1", "linewidth": 0.5},
    "lakes": {"facecolor": _WATER, "edgecolor": "#b5cad9", "linewidth": 0.4},
}
_MARKS: dict[str, dict[str, Any]] = {
    "Share of all pickups": {"marker": "o", "color": GREY, "alpha": 0.3},
    "Share of emergent ones": {"marker": "o", "color": RED, "alpha": 0.3},
    "Base (aircraft)": {"marker": "s", "color": _INK},
    "Base that gains one": {"marker": "s", "color": BLUE},
    "Base left empty": {"marker": "X", "color": _INK},
    "Other candidate": {"marker": "+", "color": _INK},
}
_LABEL_PLACES: list[dict[str, Any]] = [
    {"xytext": (x * gap, y * gap), "ha": across, "va": up}
    for gap in (6, 16)
    for y, up in ((1, "bottom"), (-1, "top"))
    for x, across in ((1, "left"), (-1, "right"))
]


def choice_map(question: Question, choice: Choice, land: Land | None) -> str:
    chart = _Chart(question)
    if land:
        chart.draw_land(land)
    chart.draw_pickups()
    chart.draw_moves(choice)
    chart.draw_bases(choice)
    return svg(chart.figure)


class _Chart:
    """Every map of one question has the same frame."""

    def __init__(self, question: Question) -> None:
        self._question = question
        self._requests = [request for past in question.days for request in past.requests]
        self._homes = {airframe: shift.base for airframe, shift in question.airframes.items()}
        codes = {*question.candidates, *self._homes.values(), *(r.origin for r in self._requests)}
        self._meridian = question.airports[min(codes)].lon if codes else 0.0
        self.figure = Figure(figsize=(_WIDTH_IN, _HEIGHT_IN))
        self._axes: Axes = self.figure.add_axes((0.005, 0.1, 0.99, 0.895), xticks=[], yticks=[])
        self._axes.spines[:].set_color("#a9b0b6")
        self._frame(np.array([self._place(code) for code in codes] or [(0, 0)]))
        keys = [Line2D([], [], linestyle="", label=name, **mark) for name, mark in _MARKS.items()]
        self.figure.legend(handles=keys, loc="lower center", ncols=3, frameon=False)

    def _place(self, code: str) -> tuple[float, float]:
        """A region that lies across the date line stays in one piece."""
        airport = self._question.airports[code]
        return self._meridian + (airport.lon - self._meridian + 180) % 360 - 180, airport.lat

    def _frame(self, places: Floats) -> None:
        """A mile is as long east as north, at the middle of the map."""
        low, high = places.min(axis=0), places.max(axis=0)
        lon, lat = (low + high) / 2
        width, height = 0.58 * (high - low) + _LEAST_MARGIN_DEG
        box = self._axes.get_window_extent()
        shape = box.width / box.height / cos(radians(min(abs(lat), 80)))
        height = max(height, width / shape)
        self._axes.set_xlim(lon - height * shape, lon + height * shape)
        self._axes.set_ylim(lat - height, lat + height)

    def draw_land(self, land: Land) -> None:
        axes = self._axes
        axes.set_facecolor(_WATER)
        for layer, style in _LAYERS.items():
            rings = (ring + np.array([turn, 0]) for ring in land[layer] for turn in (-360, 0, 360))
            near = (r for r in rings if axes.viewLim.overlaps(Bbox([r.min(0), r.max(0)])))
            shown = [_without_unseen_detail(ring, axes.viewLim) for ring in near]
            axes.add_collection(PolyCollection(shown, zorder=0, **style), autolim=False)
        credit = "Made with Natural Earth"
        axes.text(0.995, 0.005, credit, transform=axes.transAxes, ha="right", va="bottom", size=7)

    def draw_pickups(self) -> None:
        every = Counter(r.origin for r in self._requests)
        emergent = Counter(r.origin for r in self._requests if r.priority == "emergent")
        for kind, counts in (("Share of all pickups", every), ("Share of emergent ones", emergent)):
            areas = [_ALL_DOTS_PT2 * n / counts.total() for n in counts.values()]
            self._mark(kind, counts, s=areas, linewidths=0)

    def draw_moves(self, choice: Choice) -> None:
        arrow = {"arrowstyle": "-|>", "color": BLUE, "linewidth": 2, "shrinkA": 5, "shrinkB": 5}
        arrow |= {"connectionstyle": "arc3,rad=0.15", "mutation_scale": 18}
        for move in choice:
            if move.base:
                ends = self._place(move.base), self._place(self._homes[move.airframe])
                self._axes.annotate("", *ends, arrowprops=arrow)

    def draw_bases(self, choice: Choice) -> None:
        question = self._question
        bases = self._homes | {move.airframe: move.base for move in choice if move.base}
        before, after = Counter(self._homes.values()), Counter(bases.values())
        gaining = sorted({move.base for move in choice if move.base})
        self._mark("Other candidate", [c for c in question.candidates if c not in before + after])
        self._mark("Base left empty", [code for code in before if code not in after])
        self._mark("Base (aircraft)", [code for code in after if code not in gaining])
        self._mark("Base that gains one", gaining, s=60)
        labels = {}
        for code in dict.fromkeys([*(bases[move.airframe] for move in choice), *before]):
            count = f"{before[code]} → " * (before[code] != after[code]) + str(after[code])
            lines = [f"{question.town(code)} ({count})"]
            for move in (move for move in choice if bases[move.airframe] == code):
                start = f" from {move.start:%H:%M}" if move.start else ""
                lines.append(f"{'+ ' * bool(move.base)}{move.airframe}{start}")
            labels[code] = lines
        self._label(labels)

    def _mark(self, kind: str, codes: Iterable[str], **style: Any) -> None:
        places = np.array([self._place(code) for code in codes]).reshape(-1, 2)
        self._axes.scatter(places[:, 0], places[:, 1], **_MARKS[kind], **style)

    def _label(self, labels: Mapping[str, list[str]]) -> None:
        """Each goes to the first corner at which it covers least of the others and of the bases."""
        spots = self._axes.transData.transform([self._place(code) for code in labels] or [(0, 0)])
        taken = [Bbox([spot - 5, spot + 5]) for spot in spots]
        for code, lines in labels.items():
            style: dict[str, Any] = {"color": BLUE, "weight": "bold"} if lines[1:] else {}
            style |= {"textcoords": "offset points", "size": 10, "parse_math": False}
            style |= {"path_effects": [withStroke(linewidth=2.5, foreground="white")]}
            text, place = "\n".join(lines), self._place(code)
            tried = [self._axes.annotate(text, place, **style | at) for at in _LABEL_PLACES]
            best = min(tried, key=lambda label: label.get_window_extent().count_overlaps(taken))
            taken.append(best.get_window_extent())
            for label in tried:
                if label is not best:
                    label.remove()


def _without_unseen_detail(ring: Floats, frame: Bbox) -> Floats:
    """A stretch that stays beyond one side of the frame becomes a straight line."""
    side = (ring > frame.max).astype(int) - (ring < frame.min)
    turns = (side != np.roll(side, 1, axis=0)) | (side != np.roll(side, -1, axis=0))
    return np.asarray(ring[turns.any(axis=1) | ~side.any(axis=1)])
