"""Requests booked for a date. Writers hold the lock "seed"."""

import datetime as dt
from collections.abc import Collection

from sqlalchemy import Connection, delete, insert, select

from engine.model.day import Request
from engine.model.plan import Output
from repair_service.store.tables import bookings, days


class Booking(Output):
    request: Request
    source: str
    """The file that it came from, if any."""
    booked_by: str
    booked_at: dt.datetime


def of_date(connection: Connection, date: dt.date) -> dict[str, Booking]:
    """By request id, oldest first."""
    rows = connection.execute(
        select(bookings)
        .where(bookings.c.date == date)
        .order_by(bookings.c.booked_at, bookings.c.id)
    )
    return {
        row.id: Booking(request=Request.model_validate_json(row.document), **row._asdict())
        for row in rows
    }


def write(
    connection: Connection, date: dt.date, booked: Collection[Booking], withdrawn: Collection[str]
) -> None:
    gone = [*withdrawn, *(booking.request.id for booking in booked)]
    connection.execute(delete(bookings).where(bookings.c.date == date, bookings.c.id.in_(gone)))
    for booking in booked:
        request = booking.request
        row = {"date": date, "id": request.id, "document": request.model_dump_json()}
        connection.execute(insert(bookings), row | booking.model_dump(exclude={"request"}))


def dates_never_planned(connection: Connection, before: dt.date) -> list[dt.date]:
    unseeded = bookings.c.date.not_in(select(days.c.date))
    dates = select(bookings.c.date).where(bookings.c.date < before, unseeded).distinct()
    return list(connection.scalars(dates))
