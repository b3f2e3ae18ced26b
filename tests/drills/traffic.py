"""Events that can be sent without end and leave the day about as hard as it was."""

import itertools
import random
from collections.abc import Iterator

from tests.worlds import Json

# Before any duty starts nothing freezes, so the last repair has as much to do as the first.
AT = "05:00"


def disruptions(day: Json, sender: str) -> Iterator[Json]:
    for number, fields in enumerate(_fields(day, sender)):
        yield {"id": f"{sender}-{number}", "at": AT} | fields


def _fields(day: Json, sender: str) -> Iterator[Json]:
    rng = random.Random(sender)
    for turn in itertools.count():
        model, aircraft = rng.choice(day["requests"]), rng.choice(day["aircraft"])["id"]
        extra = f"{sender}-request-{turn}"
        yield {"type": "request_added", "request": model | {"id": extra}}
        yield {"type": "wind_changed", "wind": {"from_deg": 270, "speed_kt": rng.randrange(40)}}
        yield {"type": "aircraft_delayed", "aircraft": aircraft, "until": f"{rng.randint(6, 9)}:30"}
        yield {"type": "request_changed", "request": extra, "changes": {"escorts": 0}}
        yield {"type": "request_cancelled", "request": extra}
        if turn % 8 == 7:
            mistake = f"{sender}-mistake-{turn}"
            yield {"id": mistake, "type": "aircraft_unavailable", "aircraft": aircraft}
            yield {"type": "event_retracted", "event": mistake}
