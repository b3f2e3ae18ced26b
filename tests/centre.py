"""A real service in the test's own process, on a real clock that the test sets."""

import datetime as dt
import uuid

import httpx

from engine.model.atlas import zone
from repair_service.api.app import create_app
from repair_service.clock import Clock
from repair_service.nightly.schedule import run_what_is_due
from repair_service.service import Service
from repair_service.settings import Settings
from tests import worlds
from tests.servers import TOKEN, bearer, eventually

TORONTO = zone("America/Toronto")
DAY = dt.timedelta(days=1)


class Centre:
    def __init__(self, folder, portal, db=None, **settings):
        self.portal = portal
        self.inbox = folder / "inbox"
        self.today = self.now = None
        db = db or f"sqlite:///{folder / 'db'}"
        settings = Settings(db=db, token=TOKEN, inbox=self.inbox, warm_advice=False, **settings)
        self.service = Service(settings, Clock("real", lambda: self.now, 1))
        self._app = httpx.ASGITransport(create_app(self.service))
        transport = httpx.MockTransport(lambda request: portal.call(self._answer, request))
        self.http = httpx.Client(transport=transport, base_url="http://app", headers=bearer(TOKEN))

    async def _answer(self, request):
        response = await self._app.handle_async_request(request)
        return httpx.Response(response.status_code, content=await response.aread())

    def set_clock(self, time, days=0, fold=0):
        local = dt.time.fromisoformat(time).replace(fold=fold)
        self.now = dt.datetime.combine(self.today + days * DAY, local, TORONTO).astimezone(dt.UTC)

    def beat(self, time, days=0, fold=0):
        self.set_clock(time, days, fold)
        self.portal.call(run_what_is_due, self.service.planning)

    def path(self, days, rest=""):
        return f"/api/days/{self.today + days * DAY}{rest}"

    def requests(self, days):
        response = self.http.get(self.path(days))
        return (
            [r["id"] for r in response.json()["day"]["requests"]] if response.is_success else None
        )

    def run(self, days):
        runs = self.http.get("/api/nightly").json()["runs"]
        return next((run for run in runs if run["date"] == str(self.today + days * DAY)), None)

    def seed(self, days, requests=None, fleet=None, **changes):
        day = worlds.day(requests, fleet, date=str(self.today + days * DAY), **changes)
        return self._accepted(self.http.put(self.path(days), json=day))

    def send(self, days, type, id=None, **fields):
        """Return once every day has been repaired."""
        event = {"id": id or str(uuid.uuid4()), "type": type, **fields}
        self._accepted(self.http.post(self.path(days, "/events"), json=event))
        self.settle()

    def settle(self):
        eventually(lambda: not any(day["behind"] for day in self.http.get("/api/days").json()))

    def plan(self, days):
        self.settle()
        return self._accepted(self.http.get(self.path(days, "/plan")))

    def flying(self, days):
        """The patients on the plan's legs."""
        routes = self.plan(days)["routes"]
        return {patient for route in routes for leg in route["legs"] for patient in leg["patients"]}

    def log(self, days):
        return self._accepted(self.http.get(self.path(days, "/events")))

    def _accepted(self, response):
        assert response.is_success, response.text
        return response.json()

    def offers(self):
        offers = self.http.get("/api/nightly").json()["carry_overs"]
        return [o for o in offers if str(self.today) <= o["date"] < str(self.today + 7 * DAY)]
