"""Timing each contestant: warm, and in a process of its own, so that its memory is its own."""

import multiprocessing
import os
import re
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, TypeVar

import engine
from engine import Budget, Day, Event, Plan
from engine.fallback import no_fallback
from engine.model.answers import Options
from simulations.bench.cut_down import Answer, checked_plan, cut_down
from simulations.days import generate_day
from simulations.disruptions import Rates, generate_disruptions

SKYMEND, SERVICE, VROOM, ROUTING, PAPER = "skymend", "service", "vroom", "or-tools", "paper"

_Result = TypeVar("_Result")
_WARM_UP_DAY = 9999
"""A number, and so a date, that no measured day has."""
_WARM_UP_S = 0.5
_BUSY_DAY = Rates().times(3)


@dataclass(frozen=True)
class Measurement:
    seconds: float
    plan: Plan
    limit_s: float | None = None
    order_proven: bool = True
    """Of the options from which the plan was chosen, if it was."""


@dataclass(frozen=True)
class Series:
    runs: list[Measurement]
    peak_mb: float | None = None


class Service(Protocol):
    """A running service, reached over its sockets."""

    def seed(self, day: Day) -> Plan: ...

    def plan(self, day: Day) -> Plan: ...

    def options(self, day: Day, question: object) -> Options: ...

    def peak_mb(self) -> float | None:
        """Of all its processes together."""

    def live(self, day: Day) -> AbstractContextManager[Callable[[Event], Plan]]:
        """Connects, and gives a function that sends an event and waits for its final plan."""


def measure(name: str, days: Sequence[Day], limits_s: Sequence[float], threads: int) -> Series:
    results, peak_mb = _apart(_compete, name, days, limits_s, threads)
    runs = [
        Measurement(result.seconds, checked_plan(day, result))
        if isinstance(result, Answer)
        else result
        for day, result in zip(days, results, strict=True)
    ]
    return Series(runs, peak_mb)


def measure_seeding(service: Service, days: Sequence[Day], limit_s: float) -> Series:
    """From sending a day to receiving its stored plan."""
    service.seed(_warm_up_day())
    return Series([_timed(service.seed, day, limit_s) for day in days])


def measure_repairs(service: Service, days: Sequence[Day], limit_s: float, seed: int) -> Series:
    """From sending an event to receiving its final plan."""
    _repairs(service, _warm_up_day(), limit_s, seed)
    return Series([run for day in days for run in _repairs(service, day, limit_s, seed)])


def _repairs(service: Service, day: Day, limit_s: float, seed: int) -> list[Measurement]:
    # The hardest repair of all comes first: nothing has flown, and every leg's time changes.
    wind = {"from_deg": day.wind.from_deg, "speed_kt": day.wind.speed_kt + 10}
    shift = engine.parse_event(
        {"id": "wind", "type": "wind_changed", "at": "06:00", "wind": wind}, day
    )
    events = (shift, *generate_disruptions(day, seed, _BUSY_DAY))
    service.seed(day)
    with service.live(day) as send:
        return [_timed(send, event, limit_s) for event in events]


def _timed(ask: Callable[[_Result], Plan], question: _Result, limit_s: float) -> Measurement:
    began = time.perf_counter()
    plan = ask(question)
    return Measurement(time.perf_counter() - began, plan, limit_s)


def _warm_up_day() -> Day:
    return cut_down(generate_day(0, _WARM_UP_DAY, requests=8, aircraft=4))


def _apart(task: Callable[..., _Result], *arguments: object) -> _Result:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(task, *arguments).result()


def _compete(
    name: str, days: Sequence[Day], limits_s: Sequence[float], threads: int
) -> tuple[list[Measurement | Answer], float | None]:
    solve = _load(name)
    solve(_warm_up_day(), Budget(_WARM_UP_S, time.perf_counter, threads))
    results = [
        solve(day, Budget(limit_s, time.perf_counter, threads))
        for day, limit_s in zip(days, limits_s, strict=True)
    ]
    return results, _peak_mb()


def _load(name: str) -> Callable[[Day, Budget], Measurement | Answer]:
    """Each contestant's process imports its own libraries and no other's."""
    if name == VROOM:
        from simulations.bench import vroom_peer

        return vroom_peer.solve
    if name == ROUTING:
        from simulations.bench import routing_peer

        return routing_peer.solve
    from engine import solver

    engine.warm_up()
    method = solver.solve_by_full_enumeration if name == PAPER else solver.solve

    def plan(day: Day, budget: Budget) -> Measurement:
        checked = engine.repair(
            engine.open_day(day), None, None, budget, solver=method, on_fault=no_fallback
        )
        return Measurement(budget.elapsed, checked, budget.seconds)

    return plan


def linux_peak_mb(pid: int) -> float:
    [peak_kib] = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(peak_kib) * 1024 / 1e6


def _peak_mb() -> float | None:
    if sys.platform == "linux":
        # Here `ru_maxrss` would start from the parent's peak.
        return linux_peak_mb(os.getpid())
    if sys.platform == "darwin":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return None
