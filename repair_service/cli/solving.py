"""Running the optimiser in the command's own process."""

import sys
import time
from collections.abc import Iterable

import engine
from engine import Budget, DayState, Plan
from engine.model.plan import Hedge
from repair_service.cli.terminal import stages, working
from repair_service.operations.compiling import Step, prepare_optimiser
from repair_service.operations.logs import describe
from repair_service.solving.worker import usable_cores


def warm_up() -> None:
    """Call this before the first `budget`, so that compilation counts toward no time limit."""
    with stages() as show:
        prepare_optimiser(usable_cores(), lambda step: show(_in_words(step)))


def _in_words(step: Step) -> str:
    if step.waiting:
        return "Waiting for another process to compile the optimiser"
    return (
        f"Compiling the optimiser (first run only, 10 to 20 s): {step.done} of {step.total} kernels"
    )


def budget(seconds: float) -> Budget:
    return Budget(seconds, time.monotonic, usable_cores())


def next_plan(
    state: DayState, standing: Plan | None, time_limit_s: float, hedges: Iterable[Hedge] = ()
) -> Plan:
    size = f"{len(state.day.requests)} requests on {len(state.day.aircraft)} aircraft"
    with working(f"{'Repairing' if standing else 'Planning'} {size}, within {time_limit_s:g} s"):
        return engine.repair(
            state, standing, None, budget(time_limit_s), on_fault=_show_fault, hedges=hedges
        )


def _show_fault(fault: Exception) -> None:
    print(f"Skymend met a defect of its own:\n{describe(fault, quoting=False)}", file=sys.stderr)
