"""The files that a calibration writes."""

import csv
import io
import json

from engine.explain.phrases import counted
from simulations.calibration import plots, tables, words
from simulations.calibration.change import Change
from simulations.calibration.findings import Findings
from simulations.calibration.held_out import FOLDS
from simulations.reporting.pages import render

PROPOSED_DAY = "proposed-day.json"


def report_files(source: str, findings: Findings, change: Change) -> dict[str, str]:
    """By name. `source` says where the flights came from."""
    day = findings.day
    page = render(
        "calibration/report.html",
        source=source,
        findings=findings,
        change=change,
        folds=FOLDS,
        plots=plots,
        tables=tables,
        words=words,
        counted=counted,
    )
    return {
        "report.html": page,
        "change.jsonl": "".join(f"{json.dumps(event)}\n" for event in change.events()),
        **({PROPOSED_DAY: json.dumps(change.applied_to(day), indent=1)} if day else {}),
        "spread.json": json.dumps(findings.spread),
        "doubts.csv": _doubts_csv(findings),
    }


def _doubts_csv(findings: Findings) -> str:
    """Every record that someone should look at."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["place", "doubt", "flight", "given", "expected"])
    for kind, doubts in (("minutes", findings.doubts), ("cost", findings.invoices.doubts)):
        writer.writerows(
            [d.flight.place, kind, d.flight, d.given, round(d.expected)] for d in doubts
        )
    writer.writerows(
        [place, f"not used: {why}", "", "", ""] for place, why in findings.records.unused
    )
    return text.getvalue()
