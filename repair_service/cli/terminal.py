"""The terminal: results on standard output, everything else on standard error."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

# Ids and notes are people's text, never markup.
out = Console(markup=False, highlight=False, emoji=False)
err = Console(markup=False, highlight=False, emoji=False, stderr=True, soft_wrap=True)

_NOTICEABLE_S = 3


@contextmanager
def working(task: str) -> Iterator[None]:
    """Show a spinner while the block runs. A log gets one line, and only if the wait is long."""
    if err.is_terminal:
        with _spinner() as progress:
            progress.add_task(task, total=None)
            yield
        return
    notice = threading.Timer(_NOTICEABLE_S, err.print, [f"{task}..."])
    notice.start()
    try:
        yield
    finally:
        notice.cancel()


@contextmanager
def stages() -> Iterator[Callable[[str], None]]:
    """Gives what to call at each stage of the work: for a spinner, or for one line of a log."""
    if not err.is_terminal:
        yield lambda stage: err.print(f"{stage}...")
        return
    with _spinner() as progress:
        task = progress.add_task("", total=None, visible=False)
        yield lambda stage: progress.update(task, description=stage, visible=True)


def _spinner() -> Progress:
    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    return Progress(*columns, console=err, transient=True, redirect_stdout=False)
