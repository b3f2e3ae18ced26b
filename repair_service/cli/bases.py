"""`skymend bases`."""

import datetime as dt
import json
import re
from pathlib import Path
from random import Random
from typing import Annotated

import typer

from engine import InputError
from engine.model.day import MAX_AIRCRAFT
from repair_service.cli.archived import read_cases
from repair_service.cli.inputs import read_known_runways
from repair_service.cli.options import JsonFlag, RunwaysFile
from repair_service.cli.rates import RateOption, rates_from, rates_text
from repair_service.cli.reporting import (
    Scheduler,
    Workers,
    make_folder,
    pool,
    print_table,
    progress,
)
from repair_service.cli.solving import warm_up
from repair_service.cli.terminal import err, out
from repair_service.files import write_bytes
from simulations.bases import tables
from simulations.bases.findings import Findings, find_bases, usual_hold_out
from simulations.bases.history import PastDay, past_day
from simulations.bases.land import Land, land_of
from simulations.bases.question import USUAL_CANDIDATES, ask, busiest
from simulations.days import TYPICAL_FLEET, generate_day
from simulations.disruptions import Rates, generate_disruptions

_USUAL_DAYS = 50


def bases(
    folder: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FOLDER]",
            help="Your own days, as `skymend archive` writes them.",
            show_default="generated days",
        ),
    ] = None,
    candidates: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,…",
            help="The airports to which an aircraft may move.",
            show_default=f"the {USUAL_CANDIDATES} with most pickups",
        ),
    ] = None,
    moves: Annotated[int, typer.Option(min=0, help="The most airframes to change.")] = 2,
    starts: Annotated[
        str | None,
        typer.Option(metavar="HH:MM,…", help="Also try these starts for each first shift."),
    ] = None,
    runways: RunwaysFile = None,
    hold_out: Annotated[
        int | None,
        typer.Option(
            min=0,
            metavar="DAYS",
            help="Days kept from the search, to judge its answer on.",
            show_default="40%, of 10 or more",
        ),
    ] = None,
    budget: Annotated[
        int | None,
        typer.Option(
            min=1,
            metavar="DAYS",
            help="About how many days the search may fly.",
            show_default="ten minutes of one core",
        ),
    ] = None,
    days: Annotated[
        int | None, typer.Option(min=1, max=9999, show_default="50, or all of FOLDER")
    ] = None,
    seed: int = 1,
    rate: RateOption = None,
    aircraft: Annotated[
        int | None, typer.Option(min=1, max=MAX_AIRCRAFT, show_default=str(TYPICAL_FLEET))
    ] = None,
    output: Annotated[Path, typer.Option("--out", help="The folder for report.html.")] = Path(
        "skymend-bases"
    ),
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: JsonFlag = False,
) -> None:
    """Find which aircraft to move to another base or start, and test that on other days."""
    from simulations.bases.report import findings_json, report_html

    if folder and (rate or aircraft):
        raise InputError.at(str(folder), "--rate and --aircraft are for generated days only")
    times = [_time_of_day(text) for text in _listed("--starts", starts)]
    if folder:
        source, past = _archived(folder, days, seed)
    else:
        fleet = aircraft or TYPICAL_FLEET
        source, past = _generated(days or _USUAL_DAYS, fleet, rates_from(rate or []), seed)
    held_out = usual_hold_out(len(past)) if hold_out is None else hold_out
    if held_out >= len(past):
        raise InputError.at("--hold-out", f"leaves no day to search: there are {len(past)} in all")
    airports = _listed("--candidates", candidates) or busiest(past[: len(past) - held_out])
    question = ask(past, airports, times, read_known_runways(runways))
    make_folder(output)
    if not scheduler:
        warm_up()
    with pool(workers, scheduler, len(past) * (1 + len(question.moves))) as executor:
        findings = find_bases(question, moves, held_out, budget, executor, progress)
    for refusal in findings.refusals:
        err.print(f"Warning: skipped on {refusal}")
    if as_json:
        print(json.dumps(findings_json(findings) | {"source": source, "seed": seed}))
    else:
        _print(source, findings)
    write_bytes(output / "report.html", report_html(source, findings, _land()).encode())
    err.print(f"Wrote {output / 'report.html'}")


def _listed(option: str, text: str | None) -> list[str]:
    items = [item.strip() for item in (text or "").split(",") if item.strip()]
    if text is not None and not items:
        raise InputError.at(option, "is empty. List them with commas between")
    return items


def _time_of_day(text: str) -> dt.time:
    if not (clock := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", text, re.ASCII)):
        raise InputError.at("--starts", f'"{text}" is not a time of day like 06:30')
    return dt.time(int(clock[1]), int(clock[2]))


def _archived(folder: Path, count: int | None, seed: int) -> tuple[str, list[PastDay]]:
    days = [past_day(case) for case in read_cases(folder, seed)[:count]]
    # The last days are held out, and should not all be of one season.
    Random(seed).shuffle(days)
    source = (
        f"Days from {folder}: {len(days)}. Events left out, as retracted or tied to the plan that "
        f"was flown: {sum(past.left_out for past in days)}. An airport has only the closures that "
        "these days record, which favours a candidate that they never used."
    )
    return source, days


def _generated(count: int, fleet: int, rates: Rates, seed: int) -> tuple[str, list[PastDay]]:
    days = (generate_day(seed, n, aircraft=fleet, same_fleet=True) for n in range(count))
    source = f"Synthetic days: {count}, seed {seed}, {fleet} aircraft. Rates: {rates_text(rates)}."
    return source, [PastDay(str(d.date), d, generate_disruptions(d, seed, rates)) for d in days]


def _land() -> Land | None:
    """An installation without the console has a map without coasts."""
    from repair_service.console.pages import BUILT

    world = next(BUILT.glob("assets/world_*.json"), None)
    return land_of(json.loads(world.read_bytes())) if world else None


def _print(source: str, findings: Findings) -> None:
    out.print(source, tables.method(findings))
    for size, judged in enumerate(findings.steps[1:], 1):
        out.print(f"\n{tables.label(size)}", style="bold")
        for move in judged.step.choice if len(judged.step.choice) == size else ():
            out.print(f"  {tables.move_text(findings.question, move)}.")
        out.print(tables.verdict(findings, size))
    out.print(f"\n{tables.advice(findings)}", style="bold")
    print_table(tables.means(findings))
    print_table(tables.changes(findings))
    out.print("", *tables.caveats(findings), sep="\n")
