"""The solver process's side: it folds each day's log as it grows, and runs tasks on the state."""

import gc
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Literal

import engine
from engine import Budget, Day, DayState, InputError, LoggedEvent
from repair_service.compile_cache import use_compile_cache
from repair_service.logs import describe

Task = Callable[[DayState, Budget, Callable[[str], None]], str]
"""Answers with JSON. The last argument sends JSON ahead of the answer."""

Reply = Literal["ready", "ahead", "answer", "refused", "failed"]


@dataclass(frozen=True)
class Options:
    time_limit_s: float
    threads: int
    nice: int
    real_clock: bool
    quote_errors: bool


@dataclass(frozen=True)
class Order:
    """A task, with as much of its day as the process has not yet seen."""

    task: Task
    seeding: str
    day: str | None
    """Given when the fold must start afresh."""
    log: tuple[str, ...]
    keep: frozenset[str]
    """The seedings whose folds later orders may build on."""


def work(pipe: Connection, options: Options) -> None:
    # A terminal and systemd signal every process at once, and the service still has to drain.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_service, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(options.nice)
    with suppress(EOFError, ConnectionError):
        try:
            use_compile_cache()
            engine.warm_up()
        except Exception as error:
            pipe.send(("failed", describe(error, quoting=True)))
            return
        # A full collection would otherwise walk all of numba, in the middle of some repair.
        gc.freeze()
        pipe.send(("ready", None))
        states: dict[str, DayState] = {}
        while True:
            order: Order = pipe.recv()
            states = {seeding: state for seeding, state in states.items() if seeding in order.keep}
            pipe.send(_carry_out(order, states, options, lambda text: pipe.send(("ahead", text))))


def fold(state: DayState, log: Iterable[str]) -> DayState:
    for logged in log:
        state = engine.apply(state, LoggedEvent.model_validate_json(logged))
    return state


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _carry_out(
    order: Order, states: dict[str, DayState], options: Options, ahead: Callable[[str], None]
) -> tuple[Reply, object]:
    try:
        if order.day is not None:
            day = Day.model_validate_json(order.day)
            states[order.seeding] = engine.open_day(day, real_clock=options.real_clock)
        state = states[order.seeding] = fold(states[order.seeding], order.log)
        budget = Budget(options.time_limit_s, time.monotonic, options.threads)
        return "answer", order.task(state, budget, ahead)
    except InputError as error:
        return "refused", error.problems
    except Exception as error:
        return "failed", describe(error, options.quote_errors)


def _end_with_the_service() -> None:
    if service := multiprocessing.parent_process():
        service.join()
        os._exit(1)
