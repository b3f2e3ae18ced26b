"""`plan --hedge`, and the spread of times that it shares with `risk` and `study`."""

import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import engine
from engine import Budget, DayState
from engine.model.parsing import parse
from engine.model.plan import Hedge
from engine.risk.spread import Spread
from repair_service.cli.reporting import pool
from repair_service.cli.terminal import err, working
from repair_service.decoding import decode_json
from repair_service.files import naming, read_bytes

if TYPE_CHECKING:
    from engine.risk.choice import Choice

SpreadFile = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="How flight and ground times vary, as `skymend calibrate` writes it.",
        show_default="stated assumptions",
    ),
]


def read_spread(path: Path | None) -> Spread:
    if path is None:
        return Spread()
    with naming(path):
        return parse(Spread, decode_json(read_bytes(path)), None)


def chosen_hedges(
    state: DayState,
    spread: Spread,
    seed: int,
    solve_s: float,
    workers: int | None,
    scheduler: str | None,
) -> tuple[Hedge, ...]:
    from engine.risk.choice import TIME_LIMIT_S, choose_hedges
    from engine.risk.racing import MOST_TASKS

    with pool(workers, scheduler, MOST_TASKS) as executor, working("Trying hedges on sampled days"):
        executor.submit(engine.warm_up).result()
        # Workers on other machines share only the wall clock.
        budget = Budget(TIME_LIMIT_S, time.time)
        choice = choose_hedges(state, spread, seed, budget, solve_s, executor.map)
    err.print(_verdict(choice))
    if choice.cut_short:
        err.print("Warning: time ran short, so fewer hedges were tried, and a seed may not repeat.")
    return choice.hedges


def _verdict(choice: "Choice") -> str:
    if choice.gain is None:
        return "No hedge was found to be worth its price."
    mean, error, samples = choice.gain
    gain = f"{mean:,.0f} a day (standard error {error:,.0f}, over {samples} sampled days)"
    if choice.hedges:
        return f"These hedges improve the mean outcome by {gain}."
    return f"No hedge is taken. The best gained {gain}, which may be no gain."
