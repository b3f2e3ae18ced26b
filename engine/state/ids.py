"""Leg ids. They come from content, not a counter, so no plan can shift the ids of a later one."""

import datetime as dt
import json
from hashlib import sha256

# Crockford's alphabet has no letters that are mistaken for digits over the telephone.
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LENGTH = 7


def leg_id(date: dt.date, aircraft: str, kind: str, *content: str | int) -> str:
    digest = sha256(json.dumps([date.isoformat(), aircraft, kind, *content]).encode()).digest()
    return "L" + "".join(_ALPHABET[byte % len(_ALPHABET)] for byte in digest[:_LENGTH])
