"""Risk and hedging in a real service."""

import asyncio
import datetime as dt

from anyio.from_thread import start_blocking_portal

from tests.centre import Centre
from tests.reading import tight_day
from tests.servers import eventually


def test_the_nightly_plan_is_hedged_while_repairs_go_on_and_its_chances_follow(tmp_path):
    with start_blocking_portal() as portal:
        centre = Centre(tmp_path, portal, hedge=True, nightly_poll_s=0.05, advice_nice=1)
        service, http = centre.service, centre.http
        centre.inbox.mkdir()
        centre.today = dt.date(2027, 1, 11)
        centre.set_clock("20:00")
        publish, chosen, go_on = service.hedger.publish, asyncio.Event(), asyncio.Event()

        async def held_back(head, text):
            chosen.set()
            await go_on.wait()
            return await publish(head, text)

        service.hedger.publish = held_back
        with portal.wrap_async_context_manager(service.running()):
            document = tight_day()
            assert http.put("/api/standing", json=document).is_success
            assert http.post(centre.path(1, "/bookings"), json=document["requests"][0]).is_success
            assert http.post(centre.path(1, "/nightly")).is_success
            plain = http.get(centre.path(1, "/risk")).json()
            assert (plain["version"], plain["requests"]["R1"]["fragile"]) == (1, True)

            eventually(chosen.is_set)
            centre.send(1, "rules_changed", changes={"tell_after_min": 5})
            assert (centre.plan(1)["version"], centre.plan(1)["hedges"]) == (2, [])
            portal.call(go_on.set)

            eventually(lambda: centre.plan(1)["hedges"])
            hedged = centre.plan(1)
            assert (hedged["version"], hedged["seq"], hedged["hedges"][0]["price"]) == (3, 1, 4300)
            assert {entry["aircraft"] for entry in hedged["to_tell"]} >= {"P1", "P2"}
            assert http.get(centre.path(1, "/risk")).json()["requests"]["R1"]["on_time"] == 1

            centre.send(1, "rules_changed", changes={"tell_after_min": 10})
            assert centre.plan(1)["routes"] == hedged["routes"]
            report = http.get(centre.path(1, "/report")).json()
            assert report["nightly"]["cost"] == hedged["cost"]["total"]
