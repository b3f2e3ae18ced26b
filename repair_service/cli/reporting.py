"""What the commands that write a report share: workers, progress, tables and the folder."""

import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Annotated

import rich.table
import typer
from rich import box
from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

from engine import InputError
from repair_service.cli.terminal import err, out
from repair_service.operations.compile_cache import use_compile_cache
from repair_service.solving.worker import usable_cores
from simulations.reporting.tables import Table
from simulations.workers import dask_workers, local_workers

Workers = Annotated[int | None, typer.Option(min=1, show_default="all cores")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]


def pool(
    workers: int | None, scheduler: str | None, tasks: int
) -> AbstractContextManager[Executor]:
    """As `--workers` and `--scheduler` ask, with no more processes than there are tasks."""
    if scheduler:
        return dask_workers(scheduler, use_compile_cache)
    return local_workers(min(workers or usable_cores(), tasks))


def make_folder(folder: Path) -> None:
    """A folder that cannot be written is refused now, and not after minutes of work."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError.at(str(folder), f"cannot be written: {error.strerror}") from None


@contextmanager
def progress(title: str, steps: int | None) -> Iterator[Callable[[], None]]:
    """Gives what to call after each step."""
    columns = *Progress.get_default_columns()[:2], MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(*columns, console=err, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=steps)
        yield lambda: bar.advance(task)


def print_table(table: Table) -> None:
    """A table with no rows is left out."""
    if not table.rows:
        return
    shown = rich.table.Table(
        box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1)
    )
    shown.add_column(no_wrap=True)
    for heading in table.headings[1:]:
        shown.add_column(heading, justify="right", overflow="fold")
    for row in table.rows:
        shown.add_row(*row)
    out.print(f"\n{table.title}", style="bold")
    out.print(shown)
