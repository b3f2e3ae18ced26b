"""`check`: any plan, ours or a person's, held to the rules."""

import itertools
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

import engine
from engine import Day, DayState, InputError, Plan, Violation
from engine.model.fields import Setting
from engine.model.parsing import parse
from engine.model.plan import Cost
from repair_service.cli.inputs import EventFile, read_day, read_known_runways
from repair_service.cli.options import DayFile, JsonFlag, MappingFile, RunwaysFile
from repair_service.cli.terminal import err
from repair_service.decoding import decode_json_lines
from repair_service.files import naming, read_bytes
from repair_service.weather.runways import fill_runways

RULE_BROKEN = 1

_NO_COST = dict.fromkeys(Cost.model_fields, 0)
_NO_SOLVE = {"status": "feasible", "objective": 0, "bound": 0, "columns": 0, "seconds": 0}


class _Submitted(NamedTuple):
    plan: Plan
    unclaimed: frozenset[str]
    """The rules about figures that the plan does not give."""


def check(
    day: DayFile,
    plan: Annotated[
        Path, typer.Argument(metavar="PLAN", help="A plan as JSON, or several as replay prints.")
    ],
    events: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The events that a repaired plan follows.")
    ] = None,
    as_json: JsonFlag = False,
    mapping: MappingFile = None,
    runways: RunwaysFile = None,
) -> None:
    """List each rule that a plan breaks. Exits 1 if there is any."""
    known = read_known_runways(runways)
    state = engine.open_day(fill_runways(read_day(day, mapping=mapping), known))
    submitted = _read_plans(plan, state.day)
    log = EventFile(events, state.day, known) if events else None
    found = list(_violations(state, submitted, log))
    if as_json:
        print(json.dumps([{"version": version, **v.model_dump()} for version, v in found]))
    elif found:
        for version, violation in found:
            print(f"Plan {version}: {violation}" if len(submitted) > 1 else violation)
    else:
        print("No rule is broken.")
    if found:
        if not events and any(each.plan.seq for each in submitted):
            err.print(f"{plan} follows events. Give them with --events.")
        raise typer.Exit(RULE_BROKEN)


def read_lawful_plan(path: Path, state: DayState) -> Plan:
    """A file's first plan, which must be one of the day before any event."""
    first = _read_plans(path, state.day)[0]
    if first.plan.seq:
        raise InputError.at(str(path), "follows events. Give a plan of the day before any")
    for _, violation in _violations(state, [first], None):
        raise InputError.at(str(path), f"breaks a rule. `skymend check` lists each: {violation}")
    return first.plan


def _violations(
    state: DayState, submitted: list[_Submitted], log: EventFile | None
) -> Iterator[tuple[int, Violation]]:
    entries = iter(log.entries if log else ())
    earlier: list[Plan] = []
    for plan, unclaimed in submitted:
        if earlier and plan == earlier[-1]:
            continue
        while log and state.seq < plan.seq:
            if (entry := next(entries, None)) is None:
                message = f"has {state.seq} events, and plan {plan.version} follows {plan.seq}"
                raise InputError.at(str(log.path), message)
            # With no earlier plan at hand, this one is the best record of what had flown.
            state = log.apply(entry, state, earlier or [plan])
        for violation in engine.check_plan(state, plan, _standing(plan, earlier)):
            if violation.rule not in unclaimed:
                yield plan.version, violation
        earlier.append(plan)


def _standing(plan: Plan, earlier: list[Plan]) -> Plan | None:
    """The plan that this one repairs, if no version is missing in between."""
    expected = plan.version - 1
    for before in reversed(earlier):
        if before.version != expected:
            break
        if before.final or before.seq < plan.seq:
            return before
        expected -= 1
    return None


def _read_plans(path: Path, day: Day) -> list[_Submitted]:
    submitted = []
    with naming(path):
        documents = decode_json_lines(read_bytes(path))
        if not documents:
            raise InputError.at("", "is empty")
        for line, document in documents:
            with naming(f"line {line}" if len(documents) > 1 else ""):
                submitted.append(_read_plan(document, day))
    return submitted


def _read_plan(document: object, day: Day) -> _Submitted:
    """A person's plan needs only its routes. Figures that it leaves out are not checked."""
    if not isinstance(document, dict):
        raise InputError.at("", "a plan is a JSON object, in braces")
    defaults = {
        "date": day.date,
        "version": 1,
        "seq": 0,
        "as_of": day.calendar.moment(day.calendar.midnight),
        "unserved": [],
        "cost": _NO_COST,
        "solve": _NO_SOLVE,
    }
    _name_legs(document)
    setting = Setting(day.calendar, [airport.code for airport in day.airports])
    unclaimed = {rule for part, rule in _FIGURES.items() if part not in document}
    return _Submitted(parse(Plan, defaults | document, setting), frozenset(unclaimed))


_FIGURES = {"cost": "cost", "solve": "objective"}


def _name_legs(document: dict[str, Any]) -> None:
    numbers = itertools.count(1)
    for route in _objects(document.get("routes")):
        for leg in _objects(route.get("legs")):
            leg.setdefault("id", f"#{next(numbers)}")


def _objects(items: object) -> list[dict[str, Any]]:
    return [item for item in items if isinstance(item, dict)] if isinstance(items, list) else []
