"""The entry point, where every command is mounted.

Only the command that was asked for is imported. It imports the optimiser, the web server and the
database inside its function, so that help, checks and refusals of bad input come at once.
"""

import io
import sys
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from repair_service.operations.memory import loading_for_good

BAD_INPUT = 2

_PANELS = {
    "Try it": ("demo.demo", "demo.sample", "tomorrow.template"),
    "Plan from files": (
        "planning.plan", "planning.replay", "check.check", "risk.risk", "weather.weather",
    ),
    "Run the service": ("serve.serve", "live.send", "live.watch", "tomorrow.nightly"),
    "Look after it": (
        "upkeep.backup", "upkeep.restore", "upkeep.purge", "upkeep.archive", "tokens.token",
    ),
    "Measure": ("study.study", "calibrate.calibrate", "bases.bases", "bench.bench", "darp.darp"),
}  # fmt: skip
"""Each command as its module in this package, and its function or group of commands there."""


def create_app(asked: str | None = None) -> typer.Typer:
    """With the one command that is asked for, or with all if there is none of that name."""
    app = typer.Typer(
        help="Plan a day of air-ambulance transfers and repair it live, with proof of optimality.",
        callback=_common_options,
        no_args_is_help=True,
        add_completion=False,
        # A decorated traceback may show variables, and those hold tokens and patients' notes.
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    places = [(panel, *place.split(".")) for panel in _PANELS for place in _PANELS[panel]]
    for panel, module, name in [place for place in places if place[-1] == asked] or places:
        command = getattr(import_module(f"{__package__}.{module}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, rich_help_panel=panel)
        else:
            app.command(rich_help_panel=panel)(command)
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"skymend {version('skymend')}")
        raise typer.Exit


def _common_options(
    _version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    from repair_service.operations.compile_cache import use_compile_cache

    use_compile_cache()


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows would write a pipe or file in its local code page, and JSON must be UTF-8.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace", line_buffering=True)
    with loading_for_good():
        from engine import InputError

        app = create_app(*sys.argv[1:2])
    try:
        app(prog_name="skymend")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
