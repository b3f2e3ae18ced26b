"""Plans as a person reads them."""

import datetime as dt
from collections.abc import Iterator

from rich import box
from rich.table import Table
from rich.text import Text

from engine.model.plan import Leg, Plan, Route
from repair_service.cli.terminal import out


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
            load = ", ".join(leg.patients) or ("empty" if leg.kind == "flight" else leg.kind)
            table.add_row(
                Text(route.aircraft if leg is route.legs[0] else "", style="bold"),
                leg.id,
                leg.from_,
                leg.to,
                _clock(leg.takeoff, date),
                _clock(leg.landing, date),
                Text(load, style="" if leg.patients else "dim"),
                Text(_progress(leg), style="cyan"),
            )
        table.add_section()
    return table


def _progress(leg: Leg) -> str:
    """What has been reported of the leg, or else assumed from the clock."""
    if leg.arrived or leg.departed:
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
    yield Text.assemble(
        (f"Cost {cost.total:,.2f}", "bold"),
        f": fuel {cost.fuel:,.2f}, charter {cost.charter:,.2f}, detention {cost.detention:,.2f}",
    )
    if solve.status == "optimal":
        verdict = ("Proven optimal", "bold green")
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
