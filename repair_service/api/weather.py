"""Weather reports, and the changes that are proposed because of them."""

from fastapi import APIRouter, Request
from pydantic import Field

from engine.model.fields import Document, Name
from engine.model.parsing import parse
from repair_service.api.access import Dispatcher, Running, Viewer
from repair_service.api.bodies import Date, JsonBody, body_of, read_json
from repair_service.weather.answers import DayWeather, ReportsReceived
from repair_service.weather_desk.desk import Decision

router = APIRouter(prefix="/api/days/{date}/weather", tags=["weather"])


class PastedReports(Document):
    text: str


class WeatherDecision(Document):
    decision: Decision
    proposals: tuple[Name, ...] = Field(min_length=1, max_length=2000)
    """Their ids."""


_REPORTS_BODY = body_of(PastedReports)
_REPORTS_BODY["requestBody"]["content"] |= {
    "text/plain": {"schema": {"type": "string"}},
    "application/octet-stream": {"schema": {"type": "string", "format": "binary"}},
}


@router.get("")
async def day_weather(service: Running, _: Viewer, date: Date) -> DayWeather:
    """Each airport's latest reports, the state of the feed, and the proposals that are waiting."""
    return await service.weather.of_day(date)


@router.post("/reports", openapi_extra=_REPORTS_BODY)
async def post_weather_reports(
    service: Running, who: Dispatcher, date: Date, request: Request
) -> ReportsReceived:
    """METARs, TAFs and FB bulletins as text, or a GRIB2 file. A bad report loses no other."""
    data = await request.body()
    if data.lstrip().startswith(b"{"):
        data = parse(PastedReports, read_json(data), None).text.encode()
    return await service.weather.receive(date, data, who.name)


@router.post("/decisions", openapi_extra=body_of(WeatherDecision))
async def decide_weather_proposals(
    service: Running, who: Dispatcher, date: Date, document: JsonBody
) -> DayWeather:
    """Accepts or dismisses all of them, or none. 409 if one is no longer proposed."""
    asked = parse(WeatherDecision, document, None)
    return await service.weather.decide(date, asked.proposals, asked.decision, who.name)
