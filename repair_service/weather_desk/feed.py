"""One request to a service with the API of aviationweather.gov."""

import asyncio
import datetime as dt
import time
from collections.abc import Collection
from http import HTTPStatus
from importlib.metadata import version
from typing import NamedTuple

import httpx

from engine.model.calendar import minute
from engine.model.weather import Source
from repair_service.http_client import kinds_of, wait_asked
from repair_service.weather.reading import read_text
from repair_service.weather.reports import Report
from repair_service.weather_desk.intake import MAX_TEXT_BYTES, issued_by

STATIONS_AT_ONCE = 200
"""An answer holds at most 400 entries."""
_SLOW_SHARE = 1 / 3
_LEAST_PAUSE_WHEN_TOO_FAST = dt.timedelta(minutes=5)


class Answer(NamedTuple):
    reports: tuple[Report, ...] = ()
    error: str | None = None
    """A clause that holds neither the address nor anything that the feed wrote."""
    slow: bool = False
    pause: dt.timedelta = dt.timedelta()
    """How long the feed must be left alone."""


async def ask(
    client: httpx.AsyncClient,
    url: str,
    kind: Source,
    stations: Collection[str],
    now: dt.datetime,
    timeout_s: float,
) -> Answer:
    """The time limit covers the whole exchange."""
    # The feed refuses a parameter that it does not know, and wants to be told who is asking.
    query = {"ids": ",".join(sorted(stations)), "format": "raw"}
    headers = {"user-agent": f"Skymend/{version('skymend')}"}
    began, body = time.monotonic(), bytearray()
    try:
        async with (
            asyncio.timeout(timeout_s),
            client.stream("GET", f"{url}/{kind}", params=query, headers=headers) as response,
        ):
            if not response.is_success:
                return _refusal(response)
            async for chunk in response.aiter_bytes():
                body += chunk
                if len(body) > MAX_TEXT_BYTES:
                    return Answer(error="sent far more than was asked for")
    except TimeoutError:
        return Answer(error=f"gave no answer in {timeout_s:g} s")
    except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
        return Answer(error=f"could not be reached ({kinds_of(error)})")
    slow = time.monotonic() - began > timeout_s * _SLOW_SHARE
    text = body.decode(errors="replace")
    reading = issued_by(await asyncio.to_thread(read_text, text, minute(now)), now)
    reports = tuple(r for r in reading.reports if r.kind == kind and r.station in stations)
    if text.strip() and not reports:
        return Answer(error=f"sent something that is not a {kind.upper()} for these airports")
    return Answer(reports, slow=slow)


def _refusal(response: httpx.Response) -> Answer:
    if response.status_code == HTTPStatus.TOO_MANY_REQUESTS:
        pause = max(wait_asked(response), _LEAST_PAUSE_WHEN_TOO_FAST)
        return Answer(error="asked for fewer requests (HTTP 429)", pause=pause)
    return Answer(error=f"answered HTTP {response.status_code}", pause=wait_asked(response))
