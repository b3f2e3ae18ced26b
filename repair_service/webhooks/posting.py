"""One signed attempt to deliver one message."""

import asyncio
import base64
import datetime as dt
import hmac
from http import HTTPStatus
from typing import NamedTuple

import httpx

from repair_service.clock import utc_now
from repair_service.http_client import kinds_of, wait_asked
from repair_service.settings import Webhook
from repair_service.store.outbox import Message

_FOR_GOOD = dt.timedelta(days=36_500)


class Failure(NamedTuple):
    error: str
    """Fit for a log, so neither the address nor anything that the receiver wrote."""
    wait: dt.timedelta = dt.timedelta()
    """How long the receiver asked to be left alone."""


async def post(
    client: httpx.AsyncClient, webhook: Webhook, message: Message, timeout_s: float
) -> Failure | None:
    """The time limit covers the whole exchange, and the answer's body is never read."""
    url, headers = webhook.url.get_secret_value(), _headers(webhook, message)
    try:
        async with (
            asyncio.timeout(timeout_s),
            client.stream("POST", url, content=message.body, headers=headers) as response,
        ):
            return None if response.is_success else _refusal(response)
    except TimeoutError:
        return Failure(f"no answer in {timeout_s:g} s")
    except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
        return Failure(kinds_of(error))


def _headers(webhook: Webhook, message: Message) -> dict[str, str]:
    timestamp = str(int(utc_now().timestamp()))
    signed = f"{message.id}.{timestamp}.{message.body}".encode()
    digests = (base64.b64encode(hmac.digest(key, signed, "sha256")) for key in webhook.keys)
    return {
        "content-type": "application/json",
        "user-agent": "Skymend",
        "webhook-id": message.id,
        "webhook-timestamp": timestamp,
        "webhook-signature": " ".join(f"v1,{digest.decode()}" for digest in digests),
    }


def _refusal(response: httpx.Response) -> Failure:
    if response.status_code == HTTPStatus.GONE:
        return Failure("HTTP 410: stopped until the service is restarted", _FOR_GOOD)
    return Failure(f"HTTP {response.status_code}", wait_asked(response))
