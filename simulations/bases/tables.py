"""The findings as tables and sentences, which the terminal and the report both show."""

from collections import defaultdict
from collections.abc import Iterator

from engine.explain.phrases import counted
from engine.legs.runways import needs_a_runway
from simulations.bases.findings import FEWEST_TO_SPLIT, RESPONSE, Findings, Judged
from simulations.bases.moves import Move
from simulations.bases.question import Question
from simulations.reporting.intervals import Estimate
from simulations.reporting.tables import Table
from simulations.study.outcomes import FIGURES

_SHOWN = ("cost", "unserved", "emergent_unserved", RESPONSE, "objective")
_HEADINGS = ["", "Cost", "Unserved", "Emergent\nunserved", "Response, min", "Objective"]
_CHANGES = {
    RESPONSE: ("emergent response is {} minutes faster", "emergent response is {} minutes slower"),
    "cost": ("a day costs {} less", "a day costs {} more"),
    "unserved": ("{} fewer patients a day go unserved", "{} more patients a day go unserved"),
}
_NAMES = {RESPONSE: "emergent response", "cost": "cost", "unserved": "unserved patients"}


def label(size: int) -> str:
    return counted(size, "move") if size else "No move"


def move_text(question: Question, move: Move) -> str:
    def place(code: str) -> str:
        return code if question.town(code) == code else f"{question.town(code)} ({code})"

    shift = question.airframes[move.airframe]
    where = f"stays at {place(shift.base)}"
    if move.base:
        where = f"moves from {place(shift.base)} to {place(move.base)}"
    when = (
        f", and starts at {move.start:%H:%M} instead of {shift.start:%H:%M}" if move.start else ""
    )
    return f"{move.airframe} {where}{when}"


def judged_on(findings: Findings) -> str:
    if findings.held_out:
        return f"the {counted(len(findings.held_out), 'day')} held out"
    return f"the {counted(len(findings.searched), 'day')} searched"


def means(findings: Findings) -> Table:
    rows = [
        [label(size), *(_mean(judged.figures[name], name) for name in _SHOWN)]
        for size, judged in enumerate(findings.steps)
    ]
    return Table(f"Means a day, on {judged_on(findings)}", _HEADINGS, rows)


def changes(findings: Findings) -> Table:
    objective = findings.steps[0].figures["objective"].mean
    rows = [
        [
            label(size),
            *(judged.changes[name].text(FIGURES[name].decimals) for name in _SHOWN[:-1]),
            _pct(judged.changes["objective"], objective).text(1),
        ]
        for size, judged in enumerate(findings.steps[1:], 1)
    ]
    intervals = ", with 95% intervals" * (len(findings.held_out) > 1)
    return Table(f"Change against no move{intervals}", [*_HEADINGS[:-1], "Objective, %"], rows)


def _pct(change: Estimate, whole: float | None) -> Estimate:
    if not whole or change.mean is None:
        return Estimate(None, None)
    return Estimate(100 * change.mean / whole, change.margin and 100 * change.margin / whole)


def direction(change: Estimate) -> int:
    """−1 for a fall and 1 for a rise. 0 if the interval holds zero, or there is none."""
    if change.mean is None or change.margin is None or abs(change.mean) <= change.margin + 1e-6:
        return 0
    return 1 if change.mean > 0 else -1


def verdict(findings: Findings, size: int) -> str:
    """What the days held out say of the best choice of at most `size` moves."""
    judged = findings.steps[size]
    if len(judged.step.choice) < size:
        return f"No choice of {label(size)} was found that beats fewer on the days searched."
    if len(findings.held_out) < 2:
        return "This is best on the days searched. Its gain is untested, and may be luck."
    overall = {
        -1: "Overall, the gain holds on the days held out.",
        0: "Overall, the gain is not told apart from nothing.",
        1: "Overall, it is worse than no move on the days held out.",
    }[direction(judged.changes["objective"])]
    return " ".join([*_effects(judged), overall, *_last_move(findings, size)])


def advice(findings: Findings) -> str:
    """The one sentence for a reader who reads no other."""
    if not findings.choice:
        return "Leave every aircraft where it is: no move that was tried does better."
    best = f"The best choice that was found has {label(len(findings.choice))}"
    if direction(findings.steps[-1].changes["objective"]) < 0:
        return f"{best}, and it also pays on days that were not searched."
    return f"{best}, but these days do not show that it would pay on others."


def _effects(judged: Judged) -> Iterator[str]:
    unclear = []
    for name, (fall, rise) in _CHANGES.items():
        change = judged.changes[name]
        if change.mean and (sign := direction(change)):
            size = Estimate(abs(change.mean), change.margin).text(FIGURES[name].decimals, "")
            sentence = (fall if sign < 0 else rise).format(size)
            yield f"{sentence[0].upper()}{sentence[1:]}."
        elif change.mean is not None:
            unclear.append(_NAMES[name])
    if unclear:
        listed = " or ".join(filter(None, [", ".join(unclear[:-1]), unclear[-1]]))
        yield f"No clear change in {listed}."


def _last_move(findings: Findings, size: int) -> Iterator[str]:
    if fewer := len(findings.steps[size - 1].step.choice):
        yield {
            -1: f"It does better than {label(fewer)}.",
            0: f"Its gain over {label(fewer)} may be luck.",
            1: f"It does worse than {label(fewer)}.",
        }[direction(findings.steps[size].last_move)]


def method(findings: Findings) -> str:
    steps = [judged.step for judged in findings.steps]
    choices, flown = sum(step.choices for step in steps), sum(step.flown for step in steps)
    days = counted(len(findings.searched), "day")
    if steps[-1].exhaustive:
        return f"Every choice ({choices:,}) was flown through the engine on {days}."
    return (
        f"Of {choices:,} choices, a quick estimate picked {flown:,}, which the engine raced on "
        f"{days}. A better one may have been missed: a larger --budget tries more."
    )


def caveats(findings: Findings) -> Iterator[str]:
    question = findings.question
    if not findings.held_out and len(findings.searched) < FEWEST_TO_SPLIT:
        yield (
            f"There are too few days to hold any out: that takes {FEWEST_TO_SPLIT}. The figures "
            "come from the days searched, so they flatter the moves."
        )
    elif not findings.held_out:
        yield "No day was held out. The figures come from the days searched, and flatter the moves."
    if findings.calls:
        yield (
            "Response runs from an emergent call to the patient's takeoff, over the "
            f"{counted(findings.calls, 'call')} served in every row."
        )
    else:
        yield "No emergent call was served in every row, so these days say nothing of response."
    yield "Cost is that of flying. Hangars, crews' housing and the move itself are not counted."
    if any(move.start for move in question.moves):
        yield "Each day is flown alone, so a night shift meets none of the next day's own calls."
    if rebased := ", ".join(question.rebased):
        yield f"Each aircraft's present base is its latest. Some days had another for {rebased}."
    yield from _ruled_out(question)
    yield from _unknown_runways(findings)
    if findings.refusals:
        yield f"Events skipped, because they did not fit a plan: {len(findings.refusals)}."
    if not findings.proven:
        yield "A solve was cut off before its proof, so another run may differ."


def _ruled_out(question: Question) -> Iterator[str]:
    reasons = defaultdict(list)
    for move, why in question.ruled_out.items():
        reasons[move.base, why].append(move.airframe)
    for (base, why), names in reasons.items():
        yield f"{base} was not tried for {', '.join(names)}: {'each' if names[1:] else 'it'} {why}."


def _unknown_runways(findings: Findings) -> Iterator[str]:
    question = findings.question
    for move in findings.choice:
        unknown = move.base and not question.airports[move.base].runways
        if unknown and needs_a_runway(question.airframes[move.airframe]):
            yield f"No runway is known at {move.base}. Check that {move.airframe} can use it."


def _mean(figure: Estimate, name: str) -> str:
    return Estimate(figure.mean, None).text(FIGURES[name].decimals, "")
