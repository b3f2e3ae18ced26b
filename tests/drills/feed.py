"""A real service polls a stand-in for the weather feed, which fails in each way in turn."""

import datetime as dt
import time
from pathlib import Path

from tests import skies
from tests.feeds import NOTHING, RUBBISH, Feed
from tests.servers import eventually
from tests.set_clock import ServerWithClock
from tests.worlds import DATE, Json

_EXPECTED = {200: "ok", 204: "ok", 429: "failing", 500: "failing", RUBBISH: "failing"}
_TIMEOUT_S = 8
_ROUND = dt.timedelta(minutes=10)


def feed(folder: Path) -> Json:
    now = dt.datetime.fromisoformat(f"{DATE}T09:00-05:00")
    rounds, faults = {}, []
    with Feed() as stand_in:
        settings = {"weather_url": stand_in.url, "weather_apply": "automatic"}
        stand_in.reports = [skies.metar(skies.FOG)]
        with ServerWithClock(folder, now, weather_timeout_s=_TIMEOUT_S, **settings) as server:
            server.seed(skies.day())
            for answer, expected in (_EXPECTED | {NOTHING: "failing"}).items():
                stand_in.answer, now = answer, now + _ROUND
                rounds[answer] = found = _round(server, stand_in, now)
                if (found["state"], found["closures"]) != (expected, 1):
                    faults.append(f"after {answer}")
                if found["repair_ms"] > 1000 * _TIMEOUT_S / 2:
                    faults.append(f"a repair waited during {answer}")
    return {"rounds": rounds, "faults": {"wrong": faults}}


def _round(server: ServerWithClock, stand_in: Feed, now: dt.datetime) -> Json:
    """Time a repair as soon as the feed has been asked, and then see what the service shows."""
    day, asked = f"/api/days/{DATE}", len(stand_in.asked)
    socket = server.connect(DATE)
    server.set_clock(now)
    eventually(lambda: stand_in.asked[asked:])
    began = time.monotonic()
    event = {"id": f"at {now}", "type": "wind_changed", "wind": {"from_deg": 0, "speed_kt": 5}}
    socket.plan(socket.report(event)["seq"])
    repair_ms = round(1000 * (time.monotonic() - began))

    def finished() -> Json | None:
        weather = server.http.get(f"{day}/weather").json()
        checked_at = dt.datetime.fromisoformat(weather["feed"]["checked_at"] or "2000-01-01T00:00Z")
        return weather["feed"] if checked_at == now and not weather["proposals"] else None

    state = eventually(finished)
    return {
        "state": state["state"],
        "message": state["message"],
        "requests": len(stand_in.asked) - asked,
        "closures": len(server.http.get(day).json()["day"]["closures"]),
        "repair_ms": repair_ms,
    }
