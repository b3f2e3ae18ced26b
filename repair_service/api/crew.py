"""The only routes that a crew's link opens."""

from fastapi import APIRouter, Request

from engine import Event, InputError
from repair_service.api.access import LinkedCrew, Running
from repair_service.api.bodies import Date, JsonText, body_of, read_message
from repair_service.api.refusals import refusal
from repair_service.crew import reports, view
from repair_service.crew.view import CrewView
from repair_service.live.messages import Accepted, Rejected, event_id

router = APIRouter(prefix="/api/crew", tags=["crew"])


@router.get("")
async def crew_view(service: Running, crew: LinkedCrew) -> CrewView:
    """The link's aircraft, in the days around the present."""
    return await view.of_aircraft(service, crew.aircraft)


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
