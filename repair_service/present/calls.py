"""A call, ranked over the crews of every day that could take it."""

import asyncio
import datetime as dt
from collections.abc import Iterator, Sequence
from contextlib import suppress

from engine import Day, InputError
from engine.legs.tariff import delay_rate
from engine.model.answers import Option, Options, RuledOut
from engine.model.calendar import minute
from engine.model.day import Request
from engine.model.fields import Setting
from engine.model.parsing import parse
from repair_service.errors import NoSuchDay, Unavailable
from repair_service.present.bare_times import dated
from repair_service.present.now import Present
from repair_service.service import Service
from repair_service.solving import tasks
from repair_service.store.snapshots import Snapshot

# Tomorrow's first plan may take the solver's whole time limit, and the caller is on the telephone.
_WAIT_FOR_TOMORROW_S = 2


class DatedOption(Option):
    date: dt.date
    """The day to which its `event` is sent."""


class DatedRuledOut(RuledOut):
    date: dt.date


class OptionsAcrossDays(Options):
    version: int
    """The plan that the best option starts from, or else that of the first day asked."""
    options: tuple[DatedOption, ...]
    """Best first."""
    ruled_out: tuple[DatedRuledOut, ...]
    unplanned: tuple[dt.date, ...]
    """The days that could not be asked, because they have no plan yet."""


async def options(service: Service, present: Present, request: object) -> OptionsAcrossDays:
    """`request` is a document, emergent unless it says not."""
    # Left to each day's own reading of the clock, the patient's wait would differ between them.
    at = present.now.isoformat()
    dates = present.ahead
    seeded = [await _settled(service, present, d) for d in present.near if d.head.date in dates]
    planned = [day for day in seeded if day.standing]
    if not planned:
        raise NoSuchDay(present.today)
    if isinstance(request, dict):
        request = dated(request, present.now, present.timezone, "request.")
        request.setdefault("priority", "emergent")
        refuse_a_repeat(request.get("id"), planned)

    runways = service.runways_named_in(request)
    answers: list[tuple[Snapshot, Options]] = []
    refusals: list[tuple[Snapshot, InputError]] = []
    for day in planned:
        try:
            text = await service.ask(day, tasks.options, request, at, runways)
            answers.append((day, Options.model_validate_json(text)))
        except InputError as refusal:
            if isinstance(refusal, Unavailable) and day.head.date in present.dates:
                raise
            refusals.append((day, refusal))
    if not answers:
        raise refusals[0][1]

    ranked = _ranked(answers, request, present)
    best = next((a for day, a in answers if ranked and day.head.date == ranked[0].date), None)
    ruled_out = [
        DatedRuledOut(**dict(out), date=day.head.date) for day, a in answers for out in a.ruled_out
    ]
    ruled_out += (out for day, refusal in refusals for out in _not_tried(day, refusal))
    return OptionsAcrossDays(
        version=(best or answers[0][1]).version,
        request=answers[0][1].request,
        options=tuple(ranked),
        ruled_out=tuple(sorted(ruled_out, key=lambda out: out.date)),
        unplanned=tuple(sorted(set(dates) - {day.head.date for day in planned})),
    )


async def _settled(service: Service, present: Present, day: Snapshot) -> Snapshot:
    date = day.head.date
    with suppress(TimeoutError):
        async with asyncio.timeout(None if date in present.dates else _WAIT_FOR_TOMORROW_S):
            return await service.settled(date)
    return await service.snapshot(date)


def refuse_a_repeat(id: object, planned: Sequence[Snapshot]) -> None:
    """The other days would take the call, and a patient entered twice would be flown twice."""
    for day in planned:
        if isinstance(id, str) and day.state.spelling("request", id.strip()) in day.state.requests:
            message = f'"{id}" is repeated: {day.head.date} has that request. Use request_changed'
            raise InputError.at("request.id", message)


def _ranked(
    answers: Sequence[tuple[Snapshot, Options]], document: object, present: Present
) -> list[DatedOption]:
    """Each day prices waiting by its own rules, so all are priced again by those of the first.

    Waiting costs nothing for a routine patient, who must not lose a day to a cheaper flight.
    """
    first = answers[0][0].state.day
    setting = Setting(first.calendar, [airport.code for airport in first.airports])
    request = parse(Request, document, setting)

    def waiting_cost(day: Day, option: Option) -> float:
        waited_min = minute(option.dropoff) - minute(request.pickup_after or present.now)
        return waited_min * delay_rate(day, request)

    def rank(day: Day, option: Option) -> tuple[bool, dt.date, float]:
        cost = option.extra_objective - waiting_cost(day, option) + waiting_cost(first, option)
        return option.event is None, day.date if request.routine else first.date, cost

    found = [(day.state.day, option) for day, answer in answers for option in answer.options]
    found.sort(key=lambda pair: rank(*pair))
    return [DatedOption(**dict(option), date=day.date) for day, option in found]


def _not_tried(day: Snapshot, refusal: InputError) -> Iterator[DatedRuledOut]:
    for aircraft in day.state.fleet:
        message = f"{aircraft} was not tried: on {day.head.date}, {refusal.problems[0]}"
        yield DatedRuledOut(
            aircraft=aircraft, reason="not_tried", message=message, date=day.head.date
        )
