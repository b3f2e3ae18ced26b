"""The findings in words and tables, which the terminal and the report both show."""

from collections.abc import Iterator, Sequence

from simulations.reporting.intervals import Estimate
from simulations.reporting.tables import Table
from simulations.study.outcomes import FIGURES, Figure
from simulations.study.summary import Comparison, Summary

# Carnes et al. give 838 requests in 50 days, and totals for the optimised plans in their Table 1.
_PAPER = {
    "requests": (Figure("Requests a day", 1), 16.8),
    "requests_sd": (Figure("Their standard deviation", 1), 5.4),
    "km_per_request": (Figure("Distance a request, km", 0), 417_156 / 838),
    "hours_per_request": (Figure("Flight hours a request", 2), 1253 / 838),
    "routes_per_request": (Figure("Routes a request", 2), 305 / 838),
    "empty_legs_pct": (Figure("Empty legs, %", 1), 32.8),
}


def means(summary: Summary) -> Table:
    rows = [
        [figure.title, *(_plain(means[name], figure) for means in summary.policies.values())]
        for name, figure in FIGURES.items()
    ]
    return Table("Means a day, as flown", ["", *summary.policies], rows)


def differences(summary: Summary) -> Table:
    columns = summary.differences
    rows = [["Saving in cost, %", *(c.saving_pct.text(1, "") for c in columns)]]
    rows += (
        [figure.title, *(c.figures[name].text(figure.decimals) for c in columns)]
        for name, figure in FIGURES.items()
    )
    headings = ["", *(f"{c.policy} − {c.baseline}" for c in columns)]
    return Table("Paired differences a day, with 95% intervals", headings, rows)


def hedging(summary: Summary) -> Table:
    if (found := summary.hedging) is None:
        return Table("", [], [])
    rows = [
        [
            FIGURES[name].title,
            *(_plain(means[name], FIGURES[name]) for means in found.means.values()),
            difference.text(FIGURES[name].decimals),
            found.saving_pct[name].text(1, ""),
        ]
        for name, difference in found.differences.items()
    ]
    title = (
        f"Hedge against repair. Days hedged: {found.hedged_days} of {summary.days}. "
        f"Samples of each: {found.samples}"
    )
    return Table(title, ["", *found.means, "Difference", "Saving, %"], rows)


def by_level(summary: Summary) -> Table:
    labels = [f"{c.policy}, rate × {c.level:g}" for c in summary.by_level]
    return _sweep("Against manual, by the rate of disruption", labels, summary.by_level)


def by_change_cost(summary: Summary) -> Table:
    labels = [f"{c.change_cost:,g}" for c in summary.by_change_cost]
    return _sweep("Repair against patch, by change_cost", labels, summary.by_change_cost)


def just_in_time(summary: Summary) -> Table:
    labels = ["As flown" if c.level else "On paper" for c in summary.just_in_time]
    names = "on_board_min", "unserved", "emergent_response_min"
    return _sweep("Just-in-time departures against earliest", labels, summary.just_in_time, names)


def beside_the_paper(summary: Summary) -> Table:
    rows = [
        [figure.title, _plain(summary.nightly[name], figure), _plain(published, figure)]
        for name, (figure, published) in _PAPER.items()
    ]
    return Table("The optimal nightly plans, beside the paper's", ["", "Here", "Paper"], rows)


def caveats(summary: Summary) -> Iterator[str]:
    yield "manual and patch are models of planners, not planners."
    yield (
        "hindsight is a bound only on days with no disruption and no late leg: "
        f"{summary.hindsight_bound_days} of {summary.days} here. "
        f"Days on which another policy had a lower objective: {summary.hindsight_beaten_days}."
    )
    yield (
        "Every policy puts urgent patients and unserved requests before cost, as the objective "
        "does. A plan that serves fewer costs less, so read cost with the unserved count."
    )
    if summary.refused_events:
        yield (
            f"A policy skipped up to {summary.refused_events} of the events, because the engine "
            "refused them. A cancellation is refused once that policy has flown the patient."
        )
    if summary.unproven_plans:
        yield (
            f"Plans that the optimiser could not prove: {summary.unproven_plans}. "
            "Their days may not repeat exactly."
        )


def _sweep(
    title: str,
    labels: Sequence[str],
    comparisons: Sequence[Comparison],
    names: Sequence[str] = ("unserved", "emergent_response_min", "moved", "pickups_later_min"),
) -> Table:
    shown = {name: FIGURES[name] for name in names}
    rows = [
        [
            label,
            c.saving_pct.text(1, ""),
            *(c.figures[n].text(f.decimals) for n, f in shown.items()),
        ]
        for label, c in zip(labels, comparisons, strict=True)
    ]
    return Table(title, ["", "Saving in cost, %", *(f.title for f in shown.values())], rows)


def _plain(value: float | None, figure: Figure) -> str:
    return Estimate(value, None).text(figure.decimals, "")
