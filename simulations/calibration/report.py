"""The files that a calibration writes."""

import json

from simulations.calibration import plots, tables, words
from simulations.calibration.change import Change
from simulations.calibration.document import doubts_csv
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
    )
    return {
        "report.html": page,
        "change.jsonl": "".join(f"{json.dumps(event)}\n" for event in change.events()),
        **({PROPOSED_DAY: json.dumps(change.applied_to(day), indent=1)} if day else {}),
        "spread.json": json.dumps(findings.spread),
        "doubts.csv": doubts_csv(findings),
    }
