"""A call, ranked over the crews of every day that could take it."""

import asyncio
import datetime as dt
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from engine import Day, InputError
from engine.explain.leaders import comparable
from engine.legs.tariff import delay_rate
from engine.model.answers import Option, Options, Ranking, RuledOut
from engine.model.calendar import minute
from engine.model.day import Request
from engine.model.fields import Setting
from engine.model.parsing import parse
from engine.model.plan import Output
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


class DatedAircraft(Output):
    aircraft: str
    date: dt.date


class OptionsAcrossDays(Ranking):
    version: int
    """The plan that the best option starts from, or else that of the first day asked."""
    options: tuple[DatedOption, ...]
    """Best first."""
    ruled_out: tuple[DatedRuledOut, ...]
    order_proven: bool
    """The first `best` options, or else the first three, are proven to be the best there are."""
    unranked: tuple[DatedAircraft, ...]
    """The aircraft that `best` leaves out. Some may prove unable to take the call."""
    unplanned: tuple[dt.date, ...]
    """The days that could not be asked, because they have no plan yet."""


async def options(
    service: Service, present: Present, request: object, best: int | None = None
) -> OptionsAcrossDays:
    """`request` is a document, emergent unless it says not."""
    dates = present.ahead
    seeded = [await _settled(service, present, d) for d in present.near if d.head.date in dates]
    planned = [day for day in seeded if day.standing]
    if not planned:
        raise NoSuchDay(present.today)
    if isinstance(request, dict):
        request = dated(request, present.now, present.timezone, "request.")
        request.setdefault("priority", "emergent")
        refuse_a_repeat(request.get("id"), planned)

    call = _Call(service, present, request, best)
    refusals: list[tuple[Snapshot, InputError]] = []
    for day in planned:
        try:
            await call.put_to(day)
        except InputError as refusal:
            if isinstance(refusal, Unavailable) and day.head.date in present.dates:
                raise
            refusals.append((day, refusal))
    if not call.answers:
        raise refusals[0][1]

    ranked, answers = call.ranked(call.answers), {day.date: a for day, a in call.answers}
    first = answers[ranked[0].date] if ranked else call.answers[0][1]
    shown, cut = ranked[:best], ranked[best:] if best else []
    ruled_out = [
        DatedRuledOut(**dict(out), date=date) for date, a in answers.items() for out in a.ruled_out
    ]
    ruled_out += (out for day, refusal in refusals for out in _not_tried(day, refusal))
    unranked = [DatedAircraft(aircraft=option.aircraft, date=option.date) for option in cut]
    unranked += (DatedAircraft(aircraft=n, date=d) for d, a in answers.items() for n in a.unranked)
    return OptionsAcrossDays(
        version=first.version,
        request=first.request,
        options=tuple(shown),
        ruled_out=tuple(sorted(ruled_out, key=lambda out: out.date)),
        order_proven=call.order_proven and not refusals,
        unranked=tuple(sorted(unranked, key=lambda each: each.date)),
        unplanned=tuple(sorted(set(dates) - {day.head.date for day in planned})),
    )


@dataclass
class _Call:
    """One call, and what each day that has been asked answers, in order of date."""

    service: Service
    present: Present
    document: object
    best: int | None
    answers: list[tuple[Day, Options]] = field(default_factory=list)

    async def put_to(self, snapshot: Snapshot) -> None:
        """Ask the day for no more options than can matter. Tomorrow's seldom do."""
        day, best = snapshot.state.day, self.best
        if self._prices_waiting_otherwise(day):
            answer = await self._ask(snapshot, None)
        elif best and best > 1 and len(self.ranked(self.answers)) >= best:
            answer = await self._ask(snapshot, 1)
            leaders = self.ranked([*self.answers, (day, answer)])[:best]
            if any(option.date == day.date for option in leaders):
                answer = await self._ask(snapshot, best)
        else:
            answer = await self._ask(snapshot, best)
        self.answers.append((day, answer))

    @property
    def order_proven(self) -> bool:
        return all(
            answer.order_proven and not (answer.options and self._prices_waiting_otherwise(day))
            for day, answer in self.answers
        )

    def ranked(self, answers: Sequence[tuple[Day, Options]]) -> list[DatedOption]:
        """Each day prices waiting by its own rules, so all are priced again by those of the first.

        Waiting costs nothing for a routine patient, who must not lose a day to a cheaper flight.
        """

        def rank(day: Day, option: Option) -> tuple[bool, dt.date, float]:
            first, request = answers[0][0], self._request
            waited_min = minute(option.dropoff) - minute(request.pickup_after or self.present.now)
            repricing = waited_min * (delay_rate(first, request) - delay_rate(day, request))
            cost = comparable(option.extra_objective + repricing)
            return option.event is None, day.date if request.routine else first.date, cost

        found = [(day, option) for day, answer in answers for option in answer.options]
        found.sort(key=lambda pair: rank(*pair))
        return [DatedOption(**dict(option), date=day.date) for day, option in found]

    def _prices_waiting_otherwise(self, day: Day) -> bool:
        """Then the day's own best few need not be its best at the first day's price."""
        if not self.answers:
            return False
        first = self.answers[0][0]
        return delay_rate(day, self._request) != delay_rate(first, self._request)

    @cached_property
    def _request(self) -> Request:
        """As the first day to answer reads it."""
        first = self.answers[0][0]
        setting = Setting(first.calendar, [airport.code for airport in first.airports])
        return parse(Request, self.document, setting)

    async def _ask(self, snapshot: Snapshot, best: int | None) -> Options:
        # Left to each day's own reading of the clock, the patient's wait would differ between them.
        at, runways = self.present.now.isoformat(), self.service.runways_named_in(self.document)
        text = await self.service.ask(snapshot, tasks.options, self.document, at, runways, best)
        return Options.model_validate_json(text)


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


def _not_tried(day: Snapshot, refusal: InputError) -> Iterator[DatedRuledOut]:
    for aircraft in day.state.fleet:
        message = f"{aircraft} was not tried: on {day.head.date}, {refusal.problems[0]}"
        yield DatedRuledOut(
            aircraft=aircraft, reason="not_tried", message=message, date=day.head.date
        )
