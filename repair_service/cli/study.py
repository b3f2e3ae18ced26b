"""`skymend study`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from engine import InputError
from engine.model.day import MAX_AIRCRAFT
from engine.risk.spread import PUNCTUAL
from repair_service.cli.archived import read_cases
from repair_service.cli.hedging import SpreadFile, read_spread
from repair_service.cli.options import JsonFlag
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
from simulations.days import TYPICAL_FLEET, generate_day
from simulations.risk.findings import in_words
from simulations.study import tables
from simulations.study.cases import generated_case
from simulations.study.design import Design
from simulations.study.outcomes import Outcome, Trial
from simulations.study.running import run_study
from simulations.study.summary import summarise

_USUAL_DAYS = 50


def study(
    days: Annotated[
        int | None, typer.Option(min=1, max=9999, show_default="50, or all of --folder")
    ] = None,
    seed: int = 1,
    rate: RateOption = None,
    aircraft: Annotated[
        int | None, typer.Option(min=1, max=MAX_AIRCRAFT, show_default=str(TYPICAL_FLEET))
    ] = None,
    folder: Annotated[
        Path | None, typer.Option(help="Your own days, as `skymend archive` writes them.")
    ] = None,
    output: Annotated[
        Path, typer.Option("--out", help="The folder for days.csv and report.html.")
    ] = Path("skymend-study"),
    quick: Annotated[
        bool, typer.Option("--quick", help="Leave out other rates and other rules.")
    ] = False,
    spread: SpreadFile = None,
    punctual: Annotated[
        bool, typer.Option("--punctual", help="Fly every leg to the minute.")
    ] = False,
    no_hedge: Annotated[
        bool, typer.Option("--no-hedge", help="Leave out the policy hedge, which is the slowest.")
    ] = False,
    samples: Annotated[
        int, typer.Option(min=1, max=1000, help="How often hedge and repair fly each day.")
    ] = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: JsonFlag = False,
) -> None:
    """Fly simulated days, or your own, under each policy, to see what repair is worth."""
    from simulations.study.report import days_csv, report_html

    if folder and (rate or aircraft):
        raise InputError.at("--folder", "--rate and --aircraft are for generated days only")
    if spread and punctual:
        raise InputError.at("--punctual", "leaves no use for --spread. Give one or the other")
    design = Design(PUNCTUAL if punctual else read_spread(spread), seed, not no_hedge, samples)
    if folder:
        cases = read_cases(folder, seed)[:days]
        source = (
            f"Days from {folder}: {len(cases)}. Events left out, as retracted or tied to "
            f"the plan that was flown: {sum(case.left_out for case in cases)}."
        )
    else:
        rates, fleet = rates_from(rate or []), aircraft or TYPICAL_FLEET
        generated = (generate_day(seed, n, aircraft=fleet) for n in range(days or _USUAL_DAYS))
        cases = [generated_case(day, seed, rates, samples) for day in generated]
        listed = rates_text(rates)
        source = f"Synthetic days: {len(cases)}, seed {seed}, {fleet} aircraft. Rates: {listed}."
    source += f" {in_words(design.spread)}"
    make_folder(output)
    if not scheduler:
        warm_up()
    with (
        pool(workers, scheduler, len(cases)) as executor,
        progress("Flying days", len(cases)) as day_done,
    ):
        outcomes = run_study(cases, not quick, design, executor, day_done)
    _warn_of_refusals(outcomes)
    summary = summarise(outcomes)
    write_bytes(output / "days.csv", days_csv(outcomes).encode())
    write_bytes(output / "report.html", report_html(source, summary, outcomes).encode())
    if as_json:
        print(json.dumps({"source": source, "seed": seed} | asdict(summary)))
    else:
        out.print(source)
        makers = tables.means, tables.differences, tables.hedging, tables.by_level
        for make in (*makers, tables.just_in_time, tables.beside_the_paper):
            print_table(make(summary))
        out.print("", *tables.caveats(summary), sep="\n")
    err.print(f"Wrote {output / 'days.csv'} and {output / 'report.html'}")


def _warn_of_refusals(outcomes: list[Outcome]) -> None:
    for outcome in outcomes:
        policy = outcome.trial.policy
        for refusal in outcome.refusals if outcome.trial == Trial(policy) else ():
            err.print(f"Warning: {outcome.day} under {policy}: skipped {refusal}")
