"""The only routes that a crew's link opens."""

from fastapi import APIRouter, Request

from engine import Event, InputError
from repair_service.api.access import LinkedCrew, Running
from repair_service.api.bodies import Date, JsonText, body_of, read_message
from repair_service.api.envelope import refusal
from repair_service.api.places import describe_airport
from repair_service.crew import reports, view
from repair_service.crew.view import CrewDuty, CrewView
from repair_service.live.messages import Accepted, Rejected, event_id
from repair_service.present.now import Present

router = APIRouter(prefix="/api/crew", tags=["crew"])


@router.get("")
async def crew_view(service: Running, crew: LinkedCrew) -> CrewView:
    """The link's aircraft, in the days around the present."""
    present = await view.current_days(service)
    duties = view.duties(present, crew.aircraft) if present else []
    return CrewView(
        aircraft=crew.aircraft,
        # The present is in whole minutes, and a phone sets its clock by this.
        now=present and (service.clock.now() or present.now).astimezone(present.now.tzinfo),
        speed=service.clock.speed,
        timezone=present and present.timezone,
        duties=tuple(duties),
        towns=_towns(present, duties) if present else {},
    )


@router.post("/days/{date}/events", response_model=Accepted, openapi_extra=body_of(Event, "Event"))
async def crew_report(service: Running, crew: LinkedCrew, date: Date, request: Request) -> JsonText:
    """`told` for its aircraft, or a takeoff, landing or estimate for one of its legs."""
    document = None
    try:
        document = read_message(await request.body())
        seq = await reports.submit(service, crew, date, document)
    except InputError as error:
        return refusal(error, Rejected.because(error, event_id(document)))
    return JsonText(Accepted(id=str(event_id(document)), seq=seq).model_dump_json())


def _towns(present: Present, duties: list[CrewDuty]) -> dict[str, str]:
    codes = {code for duty in duties for leg in duty.legs for code in (leg.from_, leg.to)}
    codes |= {code for duty in duties for alert in duty.alerts for code in alert.alternates}
    codes |= {word for duty in duties if duty.change for word in duty.change.was.split()}
    airports = (airport for day in present.near for airport in day.state.day.airports)
    places = (describe_airport(a, present.today) for a in airports if a.code in codes)
    return {place.code: place.town or place.name or "" for place in places}
