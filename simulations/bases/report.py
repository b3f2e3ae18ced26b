"""The findings as a page for a manager, and as JSON for a program."""

from dataclasses import asdict

from simulations.bases import tables
from simulations.bases.findings import RESPONSE, Findings, Judged
from simulations.bases.land import Land
from simulations.bases.maps import choice_map
from simulations.bases.question import Question
from simulations.reporting.pages import render
from simulations.reporting.plots import curve, panels, svg


def report_html(source: str, findings: Findings, land: Land | None) -> str:
    """`source` says where the days came from."""
    return render(
        "bases/report.html",
        source=source,
        findings=findings,
        tables=tables,
        changes_plot=_changes_plot(findings),
        map_of=lambda choice: choice_map(findings.question, choice, land),
    )


def findings_json(findings: Findings) -> dict[str, object]:
    question = findings.question
    return {
        "bases": question.bases(findings.choice),
        "starts": question.starts(findings.choice),
        "exhaustive": findings.steps[-1].step.exhaustive,
        "searched_days": findings.searched,
        "held_out_days": findings.held_out,
        "days_flown": findings.days_flown,
        "steps": [
            _step_json(question, judged)
            | {"verdict": tables.verdict(findings, size) if size else None}
            for size, judged in enumerate(findings.steps)
        ],
        "notes": [tables.method(findings), *tables.caveats(findings)],
    }


def _step_json(question: Question, judged: Judged) -> dict[str, object]:
    return {
        "moves": [
            {
                "airframe": move.airframe,
                "from": question.airframes[move.airframe].base,
                "to": move.base or question.airframes[move.airframe].base,
                "start": move.start and f"{move.start:%H:%M}",
            }
            for move in judged.step.choice
        ],
        "figures": {name: asdict(figure) for name, figure in judged.figures.items()},
        "changes": {name: asdict(change) for name, change in judged.changes.items()},
        "last_move": asdict(judged.last_move),
        "searched_change": judged.searched_change,
    }


def _changes_plot(findings: Findings) -> str:
    titles = {
        "cost": "Change in cost a day",
        "unserved": "Change in unserved patients a day",
        RESPONSE: "Change in emergent response, min",
    }
    shown = [name for name in titles if name != RESPONSE or findings.calls]
    figure, each = panels(*(titles[name] for name in shown))
    sizes = range(len(findings.steps))
    for axes, name in zip(each, shown, strict=True):
        curve(axes, sizes, [judged.changes[name] for judged in findings.steps])
        axes.set(xlabel="Moves allowed", xticks=sizes)
    return svg(figure)
