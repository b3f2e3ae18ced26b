"""A plan's chances in words and tables, which the terminal and the report both show."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.risk.chances import FRAGILE_BELOW, Forecast, Slack
from engine.risk.spread import PUNCTUAL, Spread
from simulations.reporting.tables import Table

_SAFE = 0.995


def in_words(spread: Spread) -> str:
    if spread == PUNCTUAL:
        return "Every leg is flown to the minute."
    return (
        f"Flights vary by {spread.flight_pct:g}% and {spread.flight_min:g} min each and by "
        f"{spread.day_pct:g}% together, and stays by {spread.ground_min:g} min"
        f"{', which are assumptions' if spread == Spread() else ''}."
    )


def headlines(forecast: Forecast) -> Iterator[str]:
    for who, slacks in (("patients", forecast.requests), ("crews", forecast.aircraft)):
        late = sum(1 - slack.chance for slack in slacks.values())
        fragile = ", ".join(name for name, slack in worst_first(slacks) if slack.fragile)
        yield (
            f"Expect {late:.2f} {who} to be late. On time in the plan, but on fewer than "
            f"{FRAGILE_BELOW:.0%} of the sampled days: {fragile or 'none'}."
        )
    if forecast.unserved:
        yield f"Unserved, and so never on time: {', '.join(forecast.unserved)}."


def patients(forecast: Forecast) -> Table:
    return _table("Patients who may be late", "On time", forecast.requests)


def crews(forecast: Forecast) -> Table:
    return _table("Crews who may end after their duty", "Within duty", forecast.aircraft)


def worst_first(slacks: Mapping[str, Slack]) -> list[tuple[str, Slack]]:
    return sorted(slacks.items(), key=lambda item: (item[1].chance, item[1].planned))


def _table(title: str, chance: str, slacks: Mapping[str, Slack]) -> Table:
    rows = [
        [
            name,
            f"{slack.chance:.1%}",
            f"{slack.planned}",
            f"{np.quantile(slack.sampled, 0.05):z.0f}",
        ]
        for name, slack in worst_first(slacks)
        if slack.chance < _SAFE
    ]
    return Table(title, ["", chance, "Planned slack, min", "Slack on 1 day in 20, min"], rows)
