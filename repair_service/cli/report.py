"""Plans as a person reads them."""

import datetime as dt
from collections.abc import Iterator

from rich import box
from rich.table import Table
from rich.text import Text

from engine.assembly.outcomes import outcomes
from engine.model.answers import Outcomes
from engine.model.day import Day
from engine.model.plan import Leg, Plan, Route
from repair_service.cli.terminal import out
from repair_service.exports.costs import cost_parts


def show_plan(plan: Plan, as_json: bool, earlier: Plan | None = None) -> None:
    """Print a plan. Given the one before, print only the itineraries that differ from it."""
    if as_json:
        print(plan.model_dump_json())
        return
    out.rule(Text(_title(plan), style="bold"), align="left")
    _show_changes(plan)
    routes = [route for route in plan.routes if route.legs]
    if earlier:
        before, after = _flying(earlier), _flying(plan)
        routes = [route for route in routes if after[route.aircraft] != before.get(route.aircraft)]
        for aircraft in sorted(before.keys() - after.keys()):
            out.print(f"{aircraft} no longer flies.")
    if routes:
        out.print(_itineraries(routes, plan.date))
    _show_result(plan)


def show_outcome(plan: Plan) -> None:
    """Print what changed, the alarms, who is left out, the alerts, whom to tell and the totals."""
    _show_changes(plan)
    _show_result(plan)


def show_day_report(day: Day, plan: Plan) -> None:
    """Print response times, lateness, duty hours and who was unserved."""
    report = outcomes(day, plan)
    out.rule(Text(f"Day report for {plan.date}", style="bold"), align="left")
    if report.priorities:
        out.print(_responses(report))
    if report.duties:
        out.print(_duties(report, plan.date))
    for each in report.patients:
        if each.late_min:
            lateness = f"{each.late_min} min ({each.dropoff_source})"
            out.print(Text.assemble((f"Late {each.request}: ", "yellow"), lateness))
    for entry in report.unserved:
        trip = f"{entry.airport} to {entry.destination}. {entry.message}"
        out.print(Text.assemble((f"Unserved {entry.request}: ", "red"), trip))
    counts = (f"{count} {name.replace('_', ' ')}" for name, count in report.movements if count)
    out.print(f"Takeoffs and landings: {', '.join(counts) or 'none'}")
    out.print(f"Cost {plan.cost.total:,.2f} {report.currency or ''}".strip())


def _responses(report: Outcomes) -> Table:
    headings = ("Priority", "Served", "Unserved", "Mean response", "Longest", "Late", "Late by")
    table = Table(*headings, box=box.SIMPLE_HEAD, pad_edge=False)
    for each in report.priorities:
        table.add_row(
            each.priority.replace("_", "-"),
            str(each.served),
            str(each.unserved),
            _minutes(each.mean_response_min),
            _minutes(each.longest_response_min),
            str(each.late),
            _minutes(each.late_min or None),
        )
    return table


def _duties(report: Outcomes, date: dt.date) -> Table:
    headings = ("Aircraft", "Duty starts", "Last landing", "Duty hours")
    table = Table(*headings, box=box.SIMPLE_HEAD, pad_edge=False)
    for duty in report.duties:
        table.add_row(
            Text(duty.aircraft),
            _clock(duty.start, date),
            f"{_clock(duty.end, date)} {duty.end_source}",
            f"{duty.hours:.1f} of {duty.limit_hours:.1f}",
        )
    return table


def _minutes(minutes: float | None) -> str:
    return "-" if minutes is None else f"{minutes:.0f} min"


def _show_changes(plan: Plan) -> None:
    if plan.changes:
        out.print(Text(plan.changes.summary))


def _show_result(plan: Plan) -> None:
    for alarm in plan.alarms:
        label = ("Alarm, acknowledged", "red") if alarm.acknowledged else ("ALARM", "bold red")
        out.print(Text.assemble(label, f": {alarm.message} ", (f"[{alarm.key}]", "dim")))
    for unserved in plan.unserved:
        out.print(Text.assemble((f"Unserved {unserved.request}: ", "red"), unserved.message))
    alarming = {alarm.message for alarm in plan.alarms}
    for alert in (alert for alert in plan.alerts if alert.message not in alarming):
        out.print(Text.assemble(("Alert: ", "yellow"), alert.message))
    for entry in plan.to_tell:
        out.print(Text.assemble((f"By {_clock(entry.due, plan.date)}: ", "cyan"), entry.message))
    for hedge in plan.hedges:
        eased = f" Given up for {', '.join(hedge.given_up_for)}." if hedge.given_up_for else ""
        out.print(Text.assemble(("Hedge: ", "cyan"), hedge.message, eased))
    for line in _totals(plan):
        out.print(line)
    out.print()


def _title(plan: Plan) -> str:
    moment = f", as of {_clock(plan.as_of, plan.date)} after event {plan.seq}" if plan.seq else ""
    return f"Plan {plan.version} for {plan.date}{moment} (UTC{plan.as_of.isoformat()[-6:]})"


def _flying(plan: Plan) -> dict[str, list[Leg]]:
    """Each flying aircraft's legs. A leg that has merely frozen has not changed."""
    return {
        route.aircraft: [leg.model_copy(update={"frozen": False}) for leg in route.legs]
        for route in plan.routes
        if route.legs
    }


def _itineraries(routes: list[Route], date: dt.date) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in ("Aircraft", "Leg", "From", "To", "Takeoff", "Landing", "On board", ""):
        table.add_column(heading, overflow="fold")
    for route in routes:
        for leg in route.legs:
            remarks = ("fuel stop" if leg.fuel_stop else "", _progress(leg))
            load = ", ".join(leg.patients) or ("empty" if leg.kind == "flight" else leg.kind)
            table.add_row(
                Text(route.aircraft if leg is route.legs[0] else "", style="bold"),
                leg.id,
                leg.from_,
                leg.to,
                _clock(leg.takeoff, date),
                _clock(leg.landing, date),
                Text(load, style="" if leg.patients else "dim"),
                Text(", ".join(filter(None, remarks)), style="cyan"),
            )
        table.add_section()
    return table


def _progress(leg: Leg) -> str:
    """What has been reported of the leg, or else assumed from the clock."""
    if leg.reported:
        return "landed" if leg.arrived else "departed"
    return "assumed" if leg.frozen else ""


def _totals(plan: Plan) -> Iterator[Text]:
    cost, solve = plan.cost, plan.solve
    legs = [leg for route in plan.routes for leg in route.legs]
    served = {p for leg in legs for p in leg.patients} - {u.request for u in plan.unserved}
    yield Text(
        f"{len(served)} served, {len(plan.unserved)} unserved, "
        f"{len(_flying(plan))} aircraft flying {len(legs)} legs"
    )
    parts = ", ".join(f"{part} {due:,.2f}" for part, due in cost_parts(cost).items())
    yield Text.assemble((f"Cost {cost.total:,.2f}", "bold"), f": {parts}")
    if solve.status == "optimal":
        verdict = (f"Proven optimal{' under its hedges' if plan.hedges else ''}", "bold green")
    else:
        gap = (solve.objective - solve.bound) / solve.objective if solve.objective else 0
        verdict = (f"Lawful, at most {gap:.1%} from the optimum", "bold yellow")
    pending = "" if plan.final else ". The search goes on"
    yield Text.assemble(
        verdict, f": objective {solve.objective:,.2f}, in {solve.seconds:.2f} s{pending}"
    )


def _clock(moment: dt.datetime, date: dt.date) -> str:
    days = (moment.date() - date).days
    return f"{moment:%H:%M}{days:+}d" if days else f"{moment:%H:%M}"
