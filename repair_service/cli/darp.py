"""`skymend darp`: a public dial-a-ride benchmark instance, solved."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from repair_service.cli.options import DEFAULT_TIME_LIMIT_S, JsonFlag, TimeLimit
from repair_service.cli.solving import budget, warm_up
from repair_service.cli.terminal import out, working
from repair_service.decoding import decode_text
from repair_service.files import naming, read_bytes
from simulations.darp.instance import parse_instance

_VERDICTS = {
    "optimal": "Proven optimal: cost {cost:.2f}",
    "feasible": "Not proven: cost {cost:.2f}, and no solution is below {bound:.2f}",
    "infeasible": "No solution serves every request",
    "unknown": "No solution that serves every request was found",
}


def darp(
    file: Annotated[Path, typer.Argument(help="An instance in Cordeau's format.")],
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT_S,
    as_json: JsonFlag = False,
) -> None:
    """Solve a dial-a-ride benchmark instance with the same optimiser. Exits 1 with no solution."""
    with naming(file):
        instance = parse_instance(decode_text(read_bytes(file)))
    warm_up()
    from simulations.darp.solving import solve_instance

    with working(f"Solving {instance.requests} requests, within {time_limit:g} s"):
        answer = solve_instance(instance, budget(time_limit))
    if as_json:
        print(json.dumps(asdict(answer)))
    else:
        for vehicle, route in enumerate(answer.routes, 1):
            out.print(f"Vehicle {vehicle}:", *route, soft_wrap=True)
        out.print(f"{_VERDICTS[answer.status].format(**asdict(answer))}, in {answer.seconds:.2f} s")
    if answer.cost is None:
        raise typer.Exit(1)
