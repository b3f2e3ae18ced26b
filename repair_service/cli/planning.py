"""`plan` and `replay`: a day solved from files, with no service."""

from pathlib import Path
from typing import Annotated

import typer

import engine
from repair_service.cli.inputs import EventFile, read_day
from repair_service.cli.options import DEFAULT_TIME_LIMIT_S, DayFile, JsonFlag, TimeLimit
from repair_service.cli.report import show_plan
from repair_service.cli.solving import next_plan, warm_up
from repair_service.cli.terminal import err, out


def plan(
    day: DayFile, time_limit: TimeLimit = DEFAULT_TIME_LIMIT_S, as_json: JsonFlag = False
) -> None:
    """Plan a day."""
    state = engine.open_day(read_day(day))
    warm_up()
    show_plan(next_plan(state, None, time_limit), as_json)


def replay(
    day: DayFile,
    events: Annotated[Path, typer.Argument(metavar="EVENTS", help="Events, as JSON Lines.")],
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT_S,
    as_json: JsonFlag = False,
) -> None:
    """Plan a day, then repair it after each event."""
    state = engine.open_day(read_day(day))
    log = EventFile(events, state.day)
    warm_up()
    plans = [next_plan(state, None, time_limit)]
    show_plan(plans[0], as_json)
    for entry in log.entries:
        standing = plans[-1]
        before, state = state, log.apply(entry, state, plans)
        if state is before:
            err.print(f"{events}, {entry.place}: the same event again, which applies once.")
        else:
            plans.append(next_plan(state, standing, time_limit))
        if not as_json:
            out.print(f"Event {entry.event.id}: {entry.event.type.replace('_', ' ')}", style="bold")
        show_plan(plans[-1], as_json, standing)
