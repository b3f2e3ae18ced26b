"""The work that is measured, and its targets. V is VROOM's time on days cut down to its rules."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from engine import Day
from simulations.bench import hard_days
from simulations.bench.contestants import PAPER, ROUTING, SKYMEND
from simulations.bench.cut_down import cut_down
from simulations.days import generate_day


@dataclass(frozen=True)
class Row:
    name: str
    work: str
    requests: int
    aircraft: int
    windows: bool = True
    every_rule: bool = True
    harder: Callable[[Day], Day] | None = None
    v_of_peak: bool = False
    """V is taken on plain days of 30 × 40, and not on the row's own."""
    through: Literal["engine", "seeding", "repairs", "calls"] = "engine"
    """What the targets are judged on. All but the first go through a running service."""
    others: tuple[str, ...] = ()
    """Who else solves the same days, besides VROOM."""
    proven: float = 1
    """The least share of its days."""
    most_v: float | None = None
    most_mb: float | None = None
    most_gap: float | None = None
    """Between the objective and its bound, as a share of the objective."""
    against_vroom: bool = False
    """The limit is VROOM's time on each day, and the plan may be no dearer than VROOM's."""

    def day(self, seed: int, number: int) -> Day:
        day = generate_day(
            seed, number, requests=self.requests, aircraft=self.aircraft, windows=self.windows
        )
        day = self.harder(day) if self.harder else day
        return day if self.every_rule else cut_down(day)

    def day_for_vroom(self, seed: int, number: int) -> Day:
        peak = generate_day(seed, number, requests=30, aircraft=40)
        return cut_down(peak if self.v_of_peak else self.day(seed, number))


def _gap_row(
    name: str,
    work: str,
    size: tuple[int, int],
    most_gap: float,
    harder: Callable[[Day], Day] | None = None,
) -> Row:
    return Row(name, work, *size, harder=harder, v_of_peak=True, proven=0, most_gap=most_gap)


ROWS = (
    Row(
        "cut-down",
        "30 × 40, cut down, from request to stored plan",
        30,
        40,
        every_rule=False,
        through="seeding",
        others=(SKYMEND, ROUTING, PAPER),
        most_v=1.0,
    ),
    Row("peak", "30 × 40, every rule", 30, 40, others=(PAPER,), most_v=1.5, most_mb=500),
    Row("dense", "30 × 40, every rule, no windows", 30, 40, windows=False, most_v=1.5, most_mb=500),
    Row(
        "repair",
        "30 × 40, from event sent to plan received, 95th percentile",
        30,
        40,
        through="repairs",
        proven=0,
        most_v=1.0,
    ),
    Row(
        "options",
        "30 × 40, the best three options for an emergent call",
        30,
        40,
        through="calls",
        most_v=1.5,
    ),
    Row("large", "60 × 40", 60, 40, most_v=5, most_mb=1000),
    Row(
        "six", "30 × 40, 6 requests to an aircraft", 30, 40, harder=hard_days.with_six_requests_each
    ),
    Row(
        "optional",
        "30 × 40, with the optional rules on",
        30,
        40,
        harder=hard_days.with_optional_rules,
        v_of_peak=True,
        most_v=1.0,
    ),
    Row(
        "optional-repair",
        "The same, from event sent to plan received, 95th percentile",
        30,
        40,
        harder=hard_days.with_optional_rules,
        v_of_peak=True,
        through="repairs",
        proven=0,
        most_v=0.5,
    ),
    Row(
        "shifts",
        "60 requests, 40 airframes, two shifts each, back to back",
        60,
        40,
        harder=hard_days.with_two_shifts,
        v_of_peak=True,
        most_v=3,
    ),
    _gap_row(
        "evacuation",
        "40 like urgent patients, and 15 × 20",
        (15, 20),
        0.02,
        hard_days.with_evacuation,
    ),
    _gap_row(
        "cabin",
        "40 × 6, six stretchers, 12 requests each",
        (40, 6),
        0.03,
        hard_days.with_large_cabins,
    ),
    Row("surge", "100 × 60", 100, 60, proven=0.5, most_gap=0.003, most_mb=2000),
    _gap_row("150", "150 × 80", (150, 80), 0.01),
    _gap_row("300", "300 × 100", (300, 100), 0.03),
    _gap_row("500", "500 × 200", (500, 200), 0.1),
    Row(
        "tenfold",
        "300 × 100, cut down, with a limit of V",
        300,
        100,
        every_rule=False,
        proven=0,
        against_vroom=True,
        most_mb=4000,
    ),
)
