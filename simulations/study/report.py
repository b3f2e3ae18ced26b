"""The files that a study writes."""

import csv
import io
from base64 import b64encode
from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined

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
    """One page that needs no other file and no network. `source` says where the days came from."""
    pages = Environment(
        loader=PackageLoader(__package__, "."), autoescape=True, undefined=StrictUndefined
    )
    pages.filters["data_url"] = _data_url
    return pages.get_template("report.html").render(
        source=source, summary=summary, outcomes=outcomes, tables=tables, plots=plots
    )


def _data_url(svg: str) -> str:
    return f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
