"""`skymend bench`."""

import json
import platform
import sys
from dataclasses import asdict, replace
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from typing import Annotated

import typer
from rich import box
from rich.table import Table

from engine import InputError
from repair_service.cli.options import DEFAULT_TIME_LIMIT_S, JsonFlag
from repair_service.cli.solving import warm_up
from repair_service.cli.terminal import out, working
from repair_service.solving.worker import usable_cores
from simulations.bench.contestants import PAPER, ROUTING
from simulations.bench.race import Result, Terms, race
from simulations.bench.rows import ROWS
from simulations.bench.start_up import START_ROWS, StartResult, time_start

_ROWS = {row.name: row for row in ROWS}
_START_ROWS = {row.name: row for row in START_ROWS}
_NAMES = [*_ROWS, *_START_ROWS]
_FORMATS = {
    "s": "{:.2f} s",
    "V": "{:.2f} V",
    "MB": "{:,.0f} MB",
    "share": "{:.2%}",
    "count": "{:,.0f}",
}


def bench(
    rows: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ROW]...", help=f"Of: {', '.join(_NAMES)}.", show_default="all"),
    ] = None,
    days: Annotated[int, typer.Option(min=1, max=1000, help="Generated days for each row.")] = 5,
    seed: int = 1,
    time_limit: Annotated[
        int, typer.Option(min=1, max=3600, metavar="SECONDS", help="For each solve.")
    ] = round(DEFAULT_TIME_LIMIT_S),
    quick: Annotated[
        bool, typer.Option("--quick", help="Leave out OR-Tools and the paper's method.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Time the optimiser beside VROOM, OR-Tools and the paper's method, on an idle machine."""
    from repair_service.cli.bench_service import local_service

    for name in rows or ():
        if name not in _ROWS | _START_ROWS:
            raise InputError.at("ROW", f'no row "{name}". The rows are {", ".join(_NAMES)}')
    if not find_spec("vroom"):
        raise InputError.at("bench", "needs VROOM: pip install 'skymend[bench]'")
    terms = Terms(days, seed, time_limit, usable_cores())
    warm_up()
    results, starts = [], []
    for start in (_START_ROWS[name] for name in rows or _START_ROWS if name in _START_ROWS):
        with working(f"Measuring {start.work}"):
            starts.append(time_start(start, terms, [sys.executable, "-m", "repair_service"]))
    for row in (_ROWS[name] for name in rows or _ROWS if name in _ROWS):
        if quick:
            row = replace(row, others=tuple(n for n in row.others if n not in (ROUTING, PAPER)))
        with working(f"Measuring {row.work}"):
            results.append(race(row, terms, partial(local_service, time_limit)))
        if not as_json:
            out.print(_contestants(results[-1]))
    if as_json:
        versions = {name: version(name) for name in ("skymend", "pyvroom", "ortools", "numba")}
        setting = asdict(terms) | {"platform": platform.platform(), "versions": versions}
        print(
            json.dumps(
                setting | {"rows": list(map(asdict, results)), "starts": list(map(asdict, starts))}
            )
        )
    else:
        out.print(_verdicts([*results, *starts]))
        out.print(
            f"Medians over {days} generated days, on {terms.threads} cores, with a limit of "
            f"{time_limit} s. V is VROOM's time on days cut down to its rules."
        )


def _contestants(result: Result) -> Table:
    table = Table(title=f"{result.name}: {result.work}", title_justify="left", box=box.SIMPLE_HEAD)
    table.add_column()
    for heading in ("Seconds", "Proven", "Above optimum", "Unserved", "Columns", "Peak memory"):
        table.add_column(heading, justify="right")
    for name, figures in result.contestants.items():
        table.add_row(
            name,
            f"{figures.seconds:.3f}",
            f"{figures.proven}/{figures.runs}",
            _amount(figures.above_optimum, "share"),
            f"≤ {figures.most_unserved}" if figures.most_unserved else "0",
            _amount(figures.columns or None, "count"),
            _amount(figures.peak_mb, "MB"),
        )
    return table


def _verdicts(results: list[Result | StartResult]) -> Table:
    table = Table("Row", "V", "Time", "Target", "At most", "Measured", "", box=box.SIMPLE_HEAD)
    for result in results:
        row = [result.name, "", ""]
        if isinstance(result, Result):
            row[1:] = _amount(result.v_seconds, "s"), _amount(result.ratio_to_v, "V")
        for target in result.targets:
            table.add_row(
                *row,
                target.figure,
                _amount(target.most, target.unit),
                _amount(target.measured, target.unit),
                "met" if target.met else "MISSED",
                style=None if target.met else "red",
            )
            row = [""] * len(row)
    return table


def _amount(amount: float | None, unit: str) -> str:
    return "–" if amount is None else _FORMATS[unit].format(amount)
