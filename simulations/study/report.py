"""The files that a study writes."""

import csv
import io
from collections.abc import Sequence

from simulations.reporting.pages import render
from simulations.study import plots, tables
from simulations.study.outcomes import Outcome, Trial
from simulations.study.summary import Summary


def days_csv(outcomes: Sequence[Outcome]) -> str:
    """A row for each day and trial."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["day", *Trial._fields, *outcomes[0].figures])
    for outcome in outcomes:
        figures = (value and round(value, 2) for value in outcome.figures.values())
        writer.writerow([outcome.day, *outcome.trial, *figures])
    return text.getvalue()


def report_html(source: str, summary: Summary, outcomes: Sequence[Outcome]) -> str:
    """`source` says where the days came from."""
    return render(
        "study/report.html",
        source=source,
        summary=summary,
        outcomes=outcomes,
        tables=tables,
        plots=plots,
    )
