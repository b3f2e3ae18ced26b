"""One shape for every error that the API answers with."""

from typing import Any

from fastapi import Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from engine import InputError, Problem
from repair_service.api.bodies import JsonText
from repair_service.errors import Refusal, Unauthorized, Unavailable
from repair_service.live.messages import Errors


def refusal(error: InputError, body: Errors | None = None) -> JsonText:
    response = JsonText(
        (body or Errors(errors=error.problems)).model_dump_json(),
        error.status if isinstance(error, Refusal) else Refusal.status,
    )
    if isinstance(error, Unauthorized):
        response.headers["WWW-Authenticate"] = "Bearer"
    if isinstance(error, Unavailable):
        response.headers["Retry-After"] = "1"
    return response


async def _refused(_: Request, error: InputError) -> JsonText:
    return refusal(error)


async def _bad_parameter(_: Request, error: RequestValidationError) -> JsonText:
    problems = (
        Problem(
            field=".".join(map(str, fault["loc"][1:])),
            message=fault["msg"].removeprefix("Value error, "),
        )
        for fault in error.errors()
    )
    return error_response(Refusal.status, *problems)


async def _http_error(_: Request, error: HTTPException) -> JsonText:
    response = error_response(error.status_code, Problem(field="", message=error.detail))
    response.headers.update(error.headers or {})
    return response


def error_response(status: int, *problems: Problem) -> JsonText:
    return JsonText(Errors(errors=problems).model_dump_json(), status)


EXCEPTION_HANDLERS: dict[int | type[Exception], Any] = {
    InputError: _refused,
    RequestValidationError: _bad_parameter,
    HTTPException: _http_error,
}
