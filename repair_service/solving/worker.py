"""The solver process's side: it folds each day's log as it grows, and runs tasks on the state."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from multiprocessing.connection import Connection
from typing import Literal

import engine
from engine import Budget, Day, DayState, InputError, LoggedEvent
from repair_service.operations.compiling import prepare_optimiser
from repair_service.operations.logs import describe, start_logging

Task = Callable[[DayState, Budget, Callable[[str], None]], str]
"""Answers with JSON. The last argument sends JSON ahead of the answer."""

Reply = Literal["compiling", "ready", "ahead", "answer", "refused", "failed"]


@dataclass(frozen=True)
class WorkerOptions:
    time_limit_s: float
    threads: int
    nice: int
    real_clock: bool
    quote_errors: bool


@dataclass(frozen=True)
class TaskMessage:
    """A task, with as much of its day as the process has not yet seen."""

    task: Task
    seeding: str
    day: str | None
    """The seeded day, when the process has no state for it to build on."""
    log: tuple[str, ...]
    keep: frozenset[str]
    """The seedings whose folds later tasks may build on."""


def work(pipe: Connection, options: WorkerOptions) -> None:
    # A terminal and systemd signal every process at once, and the service still has to drain.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_service, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(options.nice)
    start_logging("debug" if options.quote_errors else "warning")
    with suppress(EOFError, ConnectionError):
        try:
            prepare_optimiser(usable_cores(), lambda step: pipe.send(("compiling", step)))
        except Exception as error:
            pipe.send(("failed", describe(error, quoting=True)))
            return
        pipe.send(("ready", None))
        states: dict[str, DayState] = {}
        while True:
            message: TaskMessage = pipe.recv()
            states = {
                seeding: state for seeding, state in states.items() if seeding in message.keep
            }
            pipe.send(_run_task(message, states, options, lambda text: pipe.send(("ahead", text))))


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _run_task(
    message: TaskMessage,
    states: dict[str, DayState],
    options: WorkerOptions,
    ahead: Callable[[str], None],
) -> tuple[Reply, object]:
    try:
        if message.day is not None:
            day = Day.model_validate_json(message.day)
            states[message.seeding] = engine.open_day(day, real_clock=options.real_clock)
        events = map(LoggedEvent.model_validate_json, message.log)
        state = states[message.seeding] = reduce(engine.apply, events, states[message.seeding])
        budget = Budget(options.time_limit_s, time.monotonic, options.threads)
        return "answer", message.task(state, budget, ahead)
    except InputError as error:
        return "refused", error.problems
    except Exception as error:
        return "failed", describe(error, options.quote_errors)


def _end_with_the_service() -> None:
    if service := multiprocessing.parent_process():
        service.join()
        os._exit(1)
