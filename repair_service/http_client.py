"""What the webhooks and the weather feed share in calling another service."""

import datetime as dt
from contextlib import suppress
from email.utils import parsedate_to_datetime

import httpx

from repair_service.client import is_this_machine
from repair_service.clock import utc_now

_LONGEST_WAIT_S = 3600


def client_to(url: str) -> httpx.AsyncClient:
    """A transport that is given takes no proxy from the environment."""
    is_local = is_this_machine(httpx.URL(url).host)
    return httpx.AsyncClient(
        transport=httpx.AsyncHTTPTransport() if is_local else None,
        follow_redirects=False,
        timeout=None,
    )


def wait_asked(response: httpx.Response) -> dt.timedelta:
    wait_s = min(_seconds_asked(response.headers.get("retry-after", "")), _LONGEST_WAIT_S)
    return dt.timedelta(seconds=max(wait_s, 0))


def _seconds_asked(retry_after: str) -> float:
    """The header holds seconds or a date."""
    with suppress(ValueError):
        return int(retry_after)
    with suppress(ValueError, TypeError, OverflowError):
        return (parsedate_to_datetime(retry_after) - utc_now()).total_seconds()
    return 0


def kinds_of(error: BaseException) -> str:
    """Such as "ConnectError: SSLCertVerificationError". Their texts may quote the address."""
    root = error
    while cause := root.__cause__ or root.__context__:
        root = cause
    return ": ".join(dict.fromkeys(type(each).__name__ for each in (error, root)))
