"""The entry point, where every command is mounted.

A command imports the optimiser, the web server and the database inside its function, so that
help, checks and refusals of bad input come at once.
"""

import io
import sys
from collections.abc import Callable
from importlib.metadata import version
from typing import Annotated

import typer

from engine import InputError
from repair_service.cli import tokens
from repair_service.cli.bases import bases
from repair_service.cli.bench import bench
from repair_service.cli.calibrate import calibrate
from repair_service.cli.check import check
from repair_service.cli.darp import darp
from repair_service.cli.demo import demo, sample
from repair_service.cli.live import send, watch
from repair_service.cli.planning import plan, replay
from repair_service.cli.risk import risk
from repair_service.cli.serve import serve
from repair_service.cli.study import study
from repair_service.cli.tomorrow import nightly, template
from repair_service.cli.upkeep import archive, backup, purge, restore
from repair_service.cli.weather import weather
from repair_service.operations.compile_cache import use_compile_cache

BAD_INPUT = 2

app = typer.Typer(
    help="Plan a day of air-ambulance transfers and repair it live, with proof of optimality.",
    no_args_is_help=True,
    add_completion=False,
    # A decorated traceback may show variables, and those hold tokens and patients' notes.
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_PANELS: dict[str, tuple[Callable[..., None], ...]] = {
    "Try it": (demo, sample, template),
    "Plan from files": (plan, replay, check, risk, weather),
    "Run the service": (serve, send, watch, nightly),
    "Look after it": (backup, restore, purge, archive),
    "Measure": (study, calibrate, bases, bench, darp),
}
for panel, commands in _PANELS.items():
    for command in commands:
        app.command(rich_help_panel=panel)(command)
app.add_typer(tokens.app, name="token", rich_help_panel="Look after it")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"skymend {version('skymend')}")
        raise typer.Exit


@app.callback()
def _common_options(
    _version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    use_compile_cache()


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows would write a pipe or file in its local code page, and JSON must be UTF-8.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace", line_buffering=True)
    try:
        app(prog_name="skymend")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
