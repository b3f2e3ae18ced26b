"""The work that is measured, and its targets. V is VROOM's time on the same days, cut down."""

from dataclasses import dataclass
from typing import Literal

from engine import Day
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
    requests_per_aircraft: int = 4
    every_rule: bool = True
    through: Literal["engine", "seeding", "repairs", "calls"] = "engine"
    """What the targets are judged on. All but the first go through a running service."""
    others: tuple[str, ...] = ()
    """Who else solves the same days, besides VROOM."""
    proven: bool = True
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
        slots = {"max_requests_per_aircraft": self.requests_per_aircraft}
        day = day.model_copy(update={"rules": day.rules.model_copy(update=slots)})
        return day if self.every_rule else cut_down(day)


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
        proven=False,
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
    Row("six", "30 × 40, 6 requests to an aircraft", 30, 40, requests_per_aircraft=6),
    Row("surge", "100 × 60", 100, 60, proven=False, most_gap=0.01, most_mb=2000),
    Row(
        "tenfold",
        "300 × 100, cut down, with a limit of V",
        300,
        100,
        every_rule=False,
        proven=False,
        against_vroom=True,
        most_mb=4000,
    ),
)
