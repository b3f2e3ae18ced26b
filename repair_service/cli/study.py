"""`skymend study`."""

import json
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, fields
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Table

from engine import InputError
from engine.model.day import MAX_AIRCRAFT
from repair_service.cli.inputs import EventFile, read_day
from repair_service.cli.options import JsonFlag
from repair_service.cli.terminal import err, out
from repair_service.files import write_bytes
from repair_service.operations.compile_cache import use_compile_cache
from repair_service.solving.worker import usable_cores
from simulations.days import TYPICAL_FLEET, generate_day
from simulations.disruptions import Rates
from simulations.study import tables
from simulations.study.cases import Case, generated_case, logged_case
from simulations.study.outcomes import Outcome, Trial
from simulations.study.running import dask_workers, local_workers, run_study
from simulations.study.summary import summarise

_USUAL_DAYS = 50
_HIGHEST_RATE = 50
_KINDS = [field.name for field in fields(Rates)]
_LOG_SUFFIXES = (".events.json", ".events.jsonl")


def study(
    days: Annotated[
        int | None, typer.Option(min=1, max=9999, show_default="50, or all of --folder")
    ] = None,
    seed: int = 1,
    rate: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND=N", help=f"Disruptions a day. The kinds: {', '.join(_KINDS)}, all."
        ),
    ] = None,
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
    workers: Annotated[int | None, typer.Option(min=1, show_default="all cores")] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Fly simulated days, or your own, under each policy, to see what repair is worth."""
    from simulations.study.report import days_csv, report_html

    if folder and (rate or aircraft):
        raise InputError.at("--folder", "--rate and --aircraft are for generated days only")
    if folder:
        cases = _read_cases(folder, seed)[:days]
        source = (
            f"Days from {folder}: {len(cases)}. Events left out, as retracted or tied to "
            f"the plan that was flown: {sum(case.left_out for case in cases)}."
        )
    else:
        rates, fleet = _rates(rate or []), aircraft or TYPICAL_FLEET
        generated = (generate_day(seed, n, aircraft=fleet) for n in range(days or _USUAL_DAYS))
        cases = [generated_case(day, seed, rates) for day in generated]
        listed = ", ".join(f"{kind} {mean:g}" for kind, mean in asdict(rates).items())
        source = f"Synthetic days: {len(cases)}, seed {seed}, {fleet} aircraft. Rates: {listed}."
    _make_folder(output)
    pool = (
        dask_workers(scheduler, use_compile_cache)
        if scheduler
        else local_workers(min(workers or usable_cores(), len(cases)))
    )
    with pool as executor, _progress(len(cases)) as day_done:
        outcomes = run_study(cases, not quick, executor, day_done)
    _warn_of_refusals(outcomes)
    summary = summarise(outcomes)
    write_bytes(output / "days.csv", days_csv(outcomes).encode())
    write_bytes(output / "report.html", report_html(source, summary, outcomes).encode())
    if as_json:
        print(json.dumps({"source": source, "seed": seed} | asdict(summary)))
    else:
        out.print(source)
        makers = tables.means, tables.differences, tables.by_level, tables.just_in_time
        shown = (make(summary) for make in (*makers, tables.beside_the_paper))
        for table in (table for table in shown if table.rows):
            out.print(f"\n{table.title}", style="bold")
            out.print(_printable(table))
        out.print("", *tables.caveats(summary), sep="\n")
    err.print(f"Wrote {output / 'days.csv'} and {output / 'report.html'}")


def _rates(settings: list[str]) -> Rates:
    means: dict[str, float] = {}
    for setting in settings:
        kind, _, number = setting.partition("=")
        if kind not in (*_KINDS, "all"):
            raise InputError.at("--rate", f'no kind "{kind}". Use {", ".join(_KINDS)} or all')
        if not number.replace(".", "", 1).isdecimal() or float(number) > _HIGHEST_RATE:
            remedy = f"needs a number from 0 to {_HIGHEST_RATE}, as in {kind}=1.5"
            raise InputError.at("--rate", f'"{setting}" {remedy}')
        means |= dict.fromkeys(_KINDS if kind == "all" else [kind], float(number))
    return Rates(**means)


def _read_cases(folder: Path, seed: int) -> list[Case]:
    try:
        files = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise InputError.at(str(folder), f"cannot be read: {error.strerror}") from None
    logs: dict[Path, Path] = {}
    for path in files:
        if path.name.endswith(_LOG_SUFFIXES):
            day = path.with_suffix("").with_suffix(".json")
            if day not in files:
                raise InputError.at(str(path), f"has no day: {day.name} is missing")
            if logs.setdefault(day, path) != path:
                raise InputError.at(str(path), f"{day.name} has a log already: {logs[day].name}")
    days = [path for path in files if path.suffix == ".json" and path not in logs.values()]
    if not days:
        raise InputError.at(str(folder), "holds no day: `skymend archive` writes them")
    for path in sorted(set(files) - {*days, *logs.values()}):
        err.print(f"Warning: {path} is neither a day nor a log, and is not used.")
    return [_read_case(day, logs.get(day), seed) for day in days]


def _read_case(path: Path, log: Path | None, seed: int) -> Case:
    day = read_day(path)
    if log is None:
        err.print(f"Warning: {path} has no {path.stem}.events.jsonl, so it counts as undisturbed.")
    entries = EventFile(log, day).entries if log else []
    return logged_case(path.stem, day, (entry.event for entry in entries), seed)


def _warn_of_refusals(outcomes: list[Outcome]) -> None:
    for outcome in outcomes:
        policy = outcome.trial.policy
        for refusal in outcome.refusals if outcome.trial == Trial(policy) else ():
            err.print(f"Warning: {outcome.day} under {policy}: skipped {refusal}")


def _make_folder(folder: Path) -> None:
    """A folder that cannot be written is refused now, and not after minutes of work."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError.at(str(folder), f"cannot be written: {error.strerror}") from None


@contextmanager
def _progress(days: int) -> Iterator[Callable[[], None]]:
    columns = *Progress.get_default_columns()[:2], MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(*columns, console=err, redirect_stdout=False) as progress:
        task = progress.add_task("Flying days", total=days)
        yield lambda: progress.advance(task)


def _printable(table: tables.Table) -> Table:
    shown = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    shown.add_column(no_wrap=True)
    for heading in table.headings[1:]:
        shown.add_column(heading, justify="right", overflow="fold")
    for row in table.rows:
        shown.add_row(*row)
    return shown
