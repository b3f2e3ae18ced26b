"""Everything that can happen to a day."""

import datetime as dt
from typing import Annotated, Any, Literal, get_args

from pydantic import Field, GetJsonSchemaHandler, model_validator
from pydantic_core import CoreSchema

from engine.model.airports import Airport
from engine.model.changes import AircraftChanges, AirportChanges, RequestChanges, RulesChanges
from engine.model.day import MAX_AIRCRAFT, MAX_REQUESTS, Aircraft, Request
from engine.model.fields import AirportCode, Document, Moment, Name, Version
from engine.model.weather import CALM, Probability, SomeAircraft, Source, Wind, Winds

MAX_OUTAGES = 4
"""Known outages and breaks still to come, for one airframe. Each multiplies its routes."""

CARRY_OVER_PREFIX = "carried-"
"""How an event's id begins when the service moves a request from its day to a later one."""

Patients = Annotated[tuple[Name, ...], Field(max_length=MAX_REQUESTS)]


class BaseEvent(Document):
    id: Name
    """The sender's key: the same event sent again applies once."""
    type: str
    at: Moment | None = None
    """When it happened. Left out: now."""


class RequestAdded(BaseEvent):
    """New work of any priority."""

    type: Literal["request_added"]
    request: Request


class OptionChosen(BaseEvent):
    """Adds a request pinned to one of the aircraft that were offered for it."""

    type: Literal["option_chosen"]
    request: Request
    aircraft: Name
    version: Version
    """The plan that the options were worked out for. Refused if that is no longer the latest."""


class RequestCancelled(BaseEvent):
    """Refused once the patient has flown."""

    type: Literal["request_cancelled"]
    request: Name


class RequestChanged(BaseEvent):
    type: Literal["request_changed"]
    request: Name
    changes: RequestChanges


class PatientSetDown(BaseEvent):
    """The patient gets off where the aircraft is, or next lands."""

    type: Literal["patient_set_down"]
    request: Name


class AirportWeather(BaseEvent):
    airports: tuple[AirportCode, ...] = Field(min_length=1, max_length=500)
    from_: Moment | None = Field(default=None, alias="from")
    """Left out: `at`."""
    until: Moment
    aircraft: SomeAircraft | None = None
    """Those to which it applies. Left out: all."""
    source: Source | None = None
    """The kind of weather report that it follows from. Left out: a person entered it."""


class WeatherDelay(AirportWeather):
    """Closes each of the airports."""

    type: Literal["weather_delay"]


class WeatherRisk(AirportWeather):
    """Each of the airports may close."""

    type: Literal["weather_risk"]
    probability: Probability


class AirportReopened(BaseEvent):
    """Ends the closure that is in force at `at`."""

    type: Literal["airport_reopened"]
    airport: AirportCode
    source: Source | None = None
    """Instead, lift from `at` on every closure and risk that this kind of report brought."""


class AirportChanged(BaseEvent):
    type: Literal["airport_changed"]
    airport: AirportCode
    changes: AirportChanges


class AirportAdded(BaseEvent):
    """An airstrip that is not built in."""

    type: Literal["airport_added"]
    airport: Airport


class WindChanged(BaseEvent):
    """One wind, or samples by place and altitude. Either replaces all earlier wind."""

    type: Literal["wind_changed"]
    wind: Wind
    winds: Winds = ()

    @model_validator(mode="before")
    @classmethod
    def _calm_beside_samples(cls, fields: Any) -> Any:
        return (
            {"wind": CALM} | fields if isinstance(fields, dict) and fields.get("winds") else fields
        )

    @classmethod
    def __get_pydantic_json_schema__(
        cls, core: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        """`wind` may be left out beside `winds`, and is always written."""
        schema = handler(core)
        if handler.mode == "validation":
            handler.resolve_ref_schema(schema)["required"] = ["id", "type"]
        return schema


class AircraftDiverted(BaseEvent):
    """Taken for a call planned elsewhere. Sent again, it moves the diversion's end."""

    type: Literal["aircraft_diverted"]
    aircraft: Name
    until: Moment
    airport: AirportCode | None = None
    """Where it comes free. Left out: its base."""
    set_down: bool = False
    """Confirms that a critical or emergent patient may be set down."""


class AircraftDelayed(BaseEvent):
    """No takeoff before `until`. It replaces any earlier delay."""

    type: Literal["aircraft_delayed"]
    aircraft: Name
    until: Moment
    leg: Name | None = None
    """A leg that was assumed to have left on time, and that never left."""


class AircraftUnavailable(BaseEvent):
    """It finishes the leg it is flying, sets down anyone on board, and flies no more.

    That holds for the airframe's later shifts and days too. With `from` and `until` it is instead a
    known outage or break, which the airframe spends empty at its base.
    """

    type: Literal["aircraft_unavailable"]
    aircraft: Name
    from_: Moment | None = Field(default=None, alias="from")
    until: Moment | None = None


class AircraftAvailable(BaseEvent):
    type: Literal["aircraft_available"]
    aircraft: Name
    airport: AirportCode | None = None
    """Left out: where it was."""


class AircraftAdded(BaseEvent):
    type: Literal["aircraft_added"]
    aircraft: Aircraft


class AircraftChanged(BaseEvent):
    type: Literal["aircraft_changed"]
    aircraft: Name
    changes: AircraftChanges


class LegDeparted(BaseEvent):
    """The actual takeoff, at `at`. Sent again, it corrects the report."""

    type: Literal["leg_departed"]
    leg: Name
    patients: Patients | None = None
    """Left out: as planned."""


class LegArrived(BaseEvent):
    """The actual landing, at `at`. Sent again, it corrects the report."""

    type: Literal["leg_arrived"]
    leg: Name
    airport: AirportCode | None = None
    """Left out: as planned."""


class LegEstimated(BaseEvent):
    """A new estimate for a flight in the air."""

    type: Literal["leg_estimated"]
    leg: Name
    landing: Moment


class FlightRecorded(BaseEvent):
    """A whole flight that was never planned, or was flown otherwise."""

    type: Literal["flight_recorded"]
    aircraft: Name
    from_: AirportCode = Field(alias="from")
    to: AirportCode
    takeoff: Moment
    landing: Moment
    patients: Patients = ()
    leg: Name | None = None
    """The leg that was flown in this way, which keeps its id."""
    unconfirmed: tuple[Literal["takeoff", "landing"], ...] = Field(
        (), max_length=2, exclude_if=lambda times: not times
    )
    """In an archive: each time that was assumed, estimated or later corrected. No plan reads it."""


class RequestPinned(BaseEvent):
    """Only that aircraft may serve the request."""

    type: Literal["request_pinned"]
    request: Name
    aircraft: Name


class RequestUnpinned(BaseEvent):
    type: Literal["request_unpinned"]
    request: Name


class RequestBarred(BaseEvent):
    """That aircraft may not serve the request."""

    type: Literal["request_barred"]
    request: Name
    aircraft: Name


class RequestUnbarred(BaseEvent):
    type: Literal["request_unbarred"]
    request: Name
    aircraft: Name


class RequestsKeptApart(BaseEvent):
    """The two patients are never on board together."""

    type: Literal["requests_kept_apart"]
    requests: tuple[Name, ...] = Field(min_length=2, max_length=2)


class RequestsAllowedTogether(BaseEvent):
    type: Literal["requests_allowed_together"]
    requests: tuple[Name, ...] = Field(min_length=2, max_length=2)


class AircraftLocked(BaseEvent):
    """Its remaining stops and patients stay as they are. Times may still move."""

    type: Literal["aircraft_locked"]
    aircraft: Name


class AircraftUnlocked(BaseEvent):
    type: Literal["aircraft_unlocked"]
    aircraft: Name


class RulesChanged(BaseEvent):
    type: Literal["rules_changed"]
    changes: RulesChanges


class Told(BaseEvent):
    """A request's hospitals, an aircraft's crew or else everyone has been told what a plan says."""

    type: Literal["told"]
    version: Version
    request: Name | None = None
    aircraft: Name | None = None


class AlarmAcknowledged(BaseEvent):
    """Someone is dealing with it, so it is quiet at every desk."""

    type: Literal["alarm_acknowledged"]
    alarm: Name
    """The alarm's `key`."""


class EventRetracted(BaseEvent):
    """Undoes a mistaken event. Both stay in the log."""

    type: Literal["event_retracted"]
    event: Name
    """The mistaken event's `id`."""


class RequestCarriedOver(BaseEvent):
    """A patient who was set down now belongs to a later day, so this one never flies them on."""

    type: Literal["request_carried_over"]
    request: Name
    to: dt.date


class Period(Document):
    from_: Moment = Field(alias="from")
    until: Moment


class AirframeLeft(Document):
    """How a day leaves an airframe."""

    airframe: Name
    airport: Airport | None = None
    """Where it is, if that is not its base."""
    crew: Name | None = None
    """Who is there with it."""
    free: Moment | None = None
    """When it has been turned round after its last landing."""
    serviceable: bool = True
    outages: tuple[Period, ...] = Field((), max_length=MAX_OUTAGES)


class CrewLeft(Document):
    crew: Name
    rested: Moment


class PreviousDayChanged(BaseEvent):
    """All that the day before leaves to this one, in place of the last such event.

    The service sends it by itself.
    """

    type: Literal["previous_day_changed"]
    airframes: tuple[AirframeLeft, ...] = Field((), max_length=10 * MAX_AIRCRAFT)
    crews: tuple[CrewLeft, ...] = Field((), max_length=MAX_AIRCRAFT)


class AirframeTakenOver(BaseEvent):
    """A shift of a later day took off in the airframe at `at`. The service sends it by itself."""

    type: Literal["airframe_taken_over"]
    airframe: Name


Event = Annotated[
    RequestAdded
    | OptionChosen
    | RequestCancelled
    | RequestChanged
    | PatientSetDown
    | WeatherDelay
    | AirportReopened
    | WindChanged
    | AircraftDiverted
    | AircraftDelayed
    | AircraftUnavailable
    | AircraftAvailable
    | AircraftAdded
    | AircraftChanged
    | LegDeparted
    | LegArrived
    | FlightRecorded
    | RequestPinned
    | RequestUnpinned
    | RequestBarred
    | RequestUnbarred
    | RequestsKeptApart
    | RequestsAllowedTogether
    | AircraftLocked
    | AircraftUnlocked
    | RulesChanged
    | EventRetracted
    | RequestCarriedOver
    | PreviousDayChanged
    | AirframeTakenOver
    | LegEstimated
    | AirportAdded
    | Told
    | AlarmAcknowledged
    | WeatherRisk
    | AirportChanged,
    Field(discriminator="type"),
]

EVENT_TYPES: dict[str, type[Event]] = {
    get_args(model.model_fields["type"].annotation)[0]: model
    for model in get_args(get_args(Event)[0])
}
