"""`--rate`, for the commands that generate days."""

from dataclasses import asdict, fields
from typing import Annotated

import typer

from engine import InputError
from simulations.disruptions import Rates

_HIGHEST_RATE = 50
_KINDS = [field.name for field in fields(Rates)]

RateOption = Annotated[
    list[str] | None,
    typer.Option(metavar="KIND=N", help=f"Disruptions a day. The kinds: {', '.join(_KINDS)}, all."),
]


def rates_from(settings: list[str]) -> Rates:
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


def rates_text(rates: Rates) -> str:
    return ", ".join(f"{kind} {mean:g}" for kind, mean in asdict(rates).items())
