"""The service's refusals. Each is an `InputError`, so commands and routes report them alike."""

import datetime as dt

from engine.model.errors import InputError, Problem

FAULT = "the service failed on this: see its log"


class Refusal(InputError):
    status = 422

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__([Problem(field=field, message=message)])


class Unauthorized(Refusal):
    status = 401


class Forbidden(Refusal):
    status = 403


class NotFound(Refusal):
    status = 404


class NoSuchDay(NotFound):
    def __init__(self, date: dt.date) -> None:
        super().__init__(f"no day has been seeded for {date}", "date")


class Conflict(Refusal):
    status = 409


class TooLarge(Refusal):
    status = 413


class Unavailable(Refusal):
    """Nothing was wrong with the input: it may be sent again."""

    status = 503


class TooFast(Unavailable):
    status = 429


class InDoubt(Unavailable):
    """The database was lost during a commit, which may or may not have been kept."""
