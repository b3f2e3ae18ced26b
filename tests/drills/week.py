"""Synthetic days and nights in the real service, checked across days after each step.

The desk names no day for a call or a disruption, and the service plans each night by itself.
"""

import datetime as dt
import heapq
import itertools
import random
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from zoneinfo import ZoneInfo

from simulations.days import draw_referral, draw_transfer
from simulations.ontario import AIRPORTS, BASES
from tests import worlds
from tests.drills.across_days import CHECKS, Leg, Record
from tests.servers import eventually
from tests.set_clock import ServerWithClock
from tests.worlds import Json

ZONE = ZoneInfo("America/Toronto")
CLOCKS_GO_FORWARD = dt.date(2027, 3, 14)
MINUTE, HOUR, DAY = dt.timedelta(minutes=1), dt.timedelta(hours=1), dt.timedelta(days=1)
MIX = {"emergent": 42, "urgent": 21, "non_urgent": 37}
"""In percent, as in Carnes et al."""
MIN_REST_MIN = 690
"""Nearly all of the twelve hours between two duties, so that it binds on the short night."""
AIRFRAMES_PER_TROUBLE = 5
"""Each day has a breakdown, a stranding and a closure for every so many."""
_FAULTS_LOGGED = ("repair failed", "advice failed", "plan not passed on")


def week(folder: Path, days: int, patients: int, airframes: int, seed: int = 1) -> Json:
    first = CLOCKS_GO_FORWARD - days // 2 * DAY
    settings = {"nightly_at": "19:00", "nightly_poll_s": 0.25, "time_limit_s": 1}
    with ServerWithClock(folder, _local(first - DAY, 12), **settings) as server:
        desk = Desk(server, random.Random(seed), _local(first - DAY, 12), airframes)
        for date in (first + number * DAY for number in range(days)):
            desk.schedule_day(date, patients)
        desk.at(_local(first, 16), desk.take_call_in_fog)
        desk.at(_local(CLOCKS_GO_FORWARD, 1), partial(desk.break_down, then_kill=True))
        desk.work_until(_local(first + days * DAY, 12))
        return {"days": days} | desk.figures()


def _local(date: dt.date, hour: int) -> dt.datetime:
    return dt.datetime.combine(date, dt.time(hour), ZONE).astimezone(dt.UTC)


def _roster(airframes: int) -> list[Json]:
    """Each airframe has a day crew and a night crew."""
    return [
        worlds.aircraft(
            f"{airframe}-{name}",
            base,
            airframe=airframe,
            crew=f"{name} crew of {airframe}",
            start=start,
            max_duty_min=720,
            may_end_away=name == "night",
        )
        for number, base in enumerate(itertools.islice(itertools.cycle(BASES), airframes), 1)
        for airframe in [f"{base[1:]}{number}"]
        for name, start in (("day", "07:00"), ("night", "19:00"))
    ]


class Desk:
    def __init__(
        self, server: ServerWithClock, rng: random.Random, now: dt.datetime, airframes: int
    ) -> None:
        self.server, self.rng, self.now = server, rng, now
        self.first_date = self.today + DAY
        self.record = Record({a["id"]: a for a in _roster(airframes)}, MIN_REST_MIN * MINUTE)
        self.counts: Counter[str] = Counter()
        self.faults: dict[str, dict[str, None]] = {name: {} for name in CHECKS}
        self._agenda: list[tuple[dt.datetime, int, Callable[[], None]]] = []
        self._numbers = itertools.count(1)
        self._troubled: set[str] = set()
        self._troubles_a_day = max(1, airframes // AIRFRAMES_PER_TROUBLE)
        rules = {"min_rest_min": MIN_REST_MIN}
        self.ask("PUT", "/standing", worlds.day([], _roster(airframes), airports=[], rules=rules))

    def at(self, moment: dt.datetime, action: Callable[[], None]) -> None:
        heapq.heappush(self._agenda, (moment, next(self._numbers), action))

    def schedule_day(self, date: dt.date, patients: int) -> None:
        def any_time() -> dt.datetime:
            return _local(date, 0) + self.rng.randrange(24 * 60) * MINUTE

        for priority in self.rng.choices(list(MIX), list(MIX.values()), k=patients):
            if priority == "non_urgent":
                booked = _local(date - DAY, 13) + self.rng.randrange(9 * 60) * MINUTE
                self.at(booked, partial(self.book, date))
            else:
                self.at(any_time(), partial(self.take_call, priority))
        for trouble in [self.break_down, self.strand, self.close] * self._troubles_a_day:
            self.at(any_time(), trouble)

    def work_until(self, end: dt.datetime) -> None:
        while self._agenda and self._agenda[0][0] <= end:
            self.now, _, action = heapq.heappop(self._agenda)
            self.server.set_clock(self.now)
            self.await_nightly_run()
            action()
            self.check()
            if self.carry_over():
                self.check()

    # What happens

    def book(self, date: dt.date) -> None:
        window = {"pickup_after": "07:00", "dropoff_before": "22:00"}
        request = self.patient("non_urgent", draw_transfer(self.rng) | window)
        self.ask("POST", f"/days/{date}/bookings", request)

    def take_call(self, priority: str) -> None:
        """Half of the calls are given to their best option, and half left to the optimiser."""
        origin, destination = draw_referral(self.rng)
        request = self.patient(priority, {"origin": origin, "destination": destination})
        date = self.rng.random() < 0.5 and self.choose_best_option(request)
        date = date or self.send("request_added", request=request)["days"][0]["date"]
        self.counts["calls that went to yesterday's crews"] += date < str(self.today)

    def choose_best_option(self, request: Json) -> str | None:
        """The date that took it. It asks again only if an alarm was due, which moves the plan."""
        answer = self.server.http.post("/api/options", json={"request": request})
        # A desk would take the call even so. The log's "advice failed" counts as a fault.
        assert answer.status_code in (200, 503), answer.text
        best = next(iter(answer.json().get("options", [])), None)
        if not (best and best["event"]):
            return None
        day = f"/days/{best['date']}"
        sent = self.server.http.post(f"/api{day}/events", json=best["event"])
        if sent.is_success:
            return best["date"]
        asked = self.ask("GET", f"{day}/plans/{best['event']['version']}")
        alarm = asked["next_alarm_at"]
        assert "has moved on" in sent.text, sent.text
        assert alarm and dt.datetime.fromisoformat(alarm) <= self.now, sent.text
        self.counts["options overtaken by an alarm"] += 1
        return self.choose_best_option(request)

    def take_call_in_fog(self) -> None:
        """The fog outlasts tonight's duties, and tomorrow is not yet seeded."""
        until = (self.now + 17 * HOUR).isoformat()
        self.send("weather_delay", airports=["CYHD"], until=until)
        trip = {"origin": "CYHD", "destination": "CYQT"}
        self.send("request_added", request=self.patient("urgent", trip))

    def break_down(self, then_kill: bool = False) -> None:
        """With a patient on board, it lands at an alternate and sets them down."""
        aloft = {leg.shift: leg for leg in self.in_the_air()}
        day_shifts = [id for id in self.record.shifts if id.endswith("day")]
        loaded = [id for id, leg in aloft.items() if leg.requests]
        if shift := self.pick(loaded) or self.pick(list(aloft)) or self.pick(day_shifts):
            self.send("aircraft_unavailable", aircraft=shift["id"])
            if shift["id"] in loaded:
                leg = aloft[shift["id"]]
                alternates = sorted(set(BASES) - {leg.origin, leg.destination})
                self.send("leg_arrived", leg=leg.id, airport=self.rng.choice(alternates))
            mended = self.now + self.rng.randrange(2 * 60, 30 * 60) * MINUTE
            self.record.groundings.append((shift["airframe"], self.now, mended))
            self.at(mended, partial(self.recover, shift))
            self.counts["breakdowns"] += 1
        if then_kill:
            self.server.kill()
            self.server.start()
            self.counts["kills"] += 1

    def strand(self) -> None:
        """A delay that outlasts the duty of an aircraft that is on its way out from base."""
        bases = {id: shift["base"] for id, shift in self.record.shifts.items()}
        outward = [leg.shift for leg in self.in_the_air() if leg.destination != bases[leg.shift]]
        if shift := self.pick(outward):
            until = self.now + 12 * HOUR
            self.send("aircraft_delayed", aircraft=shift["id"], until=until.isoformat())
            self.at(until, partial(self.recover, shift))
            self.counts["strandings"] += 1
        else:
            self.at(self.now + HOUR, self.strand)

    def recover(self, shift: Json) -> None:
        """Half of the airframes are ferried home. The rest stay where they are."""
        home = {"airport": shift["base"]} if self.rng.random() < 0.5 else {}
        name = "day" if 7 <= self.now.astimezone(ZONE).hour < 19 else "night"
        self.send("aircraft_available", aircraft=f"{shift['airframe']}-{name}", **home)
        self._troubled.remove(shift["airframe"])

    def close(self) -> None:
        until = self.now + self.rng.randrange(2, 12) * HOUR
        self.send("weather_delay", airports=self.rng.sample(AIRPORTS, 3), until=until.isoformat())
        self.counts["closures"] += 1

    def carry_over(self) -> int:
        """Take every offer, except for a patient who has been carried over twice."""
        offers = self.ask("GET", "/nightly")["carry_overs"]
        offers = [offer for offer in offers if offer["id"].count("-") < 2]
        for offer in offers:
            path = f"/days/{offer['date']}/carry-overs/{offer['id']}"
            answer = self.server.http.post(f"/api{path}", json={"decision": "carry"})
            # The last decision may have freed an aircraft for this patient.
            if answer.status_code != 404:
                assert answer.is_success, answer.text
                patient = self.record.patient_of[offer["id"]]
                self.record.patient_of[answer.json()["request"]["id"]] = patient
                self.counts["carry-overs"] += 1
        return len(offers)

    # The desk's tools

    @property
    def today(self) -> dt.date:
        return self.now.astimezone(ZONE).date()

    def patient(self, priority: str, trip: Json) -> Json:
        id = f"P{len(self.record.trips) + 1}"
        self.record.trips[id] = trip["origin"], trip["destination"]
        self.record.patient_of[id] = id
        self.counts[priority] += 1
        return trip | {"id": id, "priority": priority}

    def in_the_air(self) -> list[Leg]:
        return [
            leg for leg in self.record.legs() if leg.flies and leg.takeoff < self.now < leg.landing
        ]

    def pick(self, ids: list[str]) -> Json | None:
        """One of the shifts whose airframe is in no trouble yet."""
        shifts = [self.record.shifts[id] for id in ids]
        if not (sound := [shift for shift in shifts if shift["airframe"] not in self._troubled]):
            return None
        shift = self.rng.choice(sound)
        self._troubled.add(shift["airframe"])
        return shift

    def send(self, type: str, **fields: object) -> Json:
        return self.ask(
            "POST", "/events", {"id": f"e{next(self._numbers)}", "type": type, **fields}
        )

    def ask(self, method: str, path: str, body: object = None) -> Json:
        response = self.server.http.request(method, f"/api{path}", json=body)
        assert response.is_success, f"{self.now}: {method} {path} {body}: {response.text}"
        return response.json()

    def await_nightly_run(self) -> None:
        due = str((self.now.astimezone(ZONE) + 5 * HOUR).date())

        def done() -> bool:
            runs = self.ask("GET", "/nightly")["runs"]
            assert not any(run["errors"] for run in runs), runs
            return any(run["date"] == due for run in runs)

        if due >= str(self.first_date) and due not in self.record.plans:
            eventually(done)
            self.read_plans()

    def read_plans(self) -> None:
        def settled() -> list[Json] | None:
            days = self.ask("GET", "/days")
            return None if any(day["behind"] for day in days) else [days]

        plans = self.record.plans
        for day in eventually(settled)[0]:
            if plans.get(day["date"], {}).get("version") != day["version"]:
                plans[day["date"]] = self.ask("GET", f"/days/{day['date']}/plan")
                self.counts["fallback plans"] += plans[day["date"]]["fallback"]
        ahead = (str(self.today + days * DAY) for days in range(1, 5))
        self.record.booked = [
            booking["request"]["id"]
            for date in ahead
            if date not in plans
            for booking in self.ask("GET", f"/days/{date}/bookings")
        ]

    def check(self) -> None:
        self.read_plans()
        self.counts["checks"] += 1
        for name, faults_in in CHECKS.items():
            self.faults[name] |= dict.fromkeys(faults_in(self.record))

    def figures(self) -> Json:
        record = self.record
        log = [event for date in record.plans for event in self.ask("GET", f"/days/{date}/events")]
        flown = sum(
            any(leg.destination == record.trips[patient][1] for leg in legs)
            for patient, legs in record.rides().items()
        )
        return {
            "shifts a day": len(record.shifts),
            "patients": len(record.trips),
            "flown": flown,
            "still listed": len(record.trips) - flown,
            **dict(sorted(self.counts.items())),
            "set-downs": sum(len(plan["handovers"]) for plan in record.plans.values()),
            "legs": len(record.legs()),
            "events": len(log),
            "events that link days": sum(event["sender"].startswith("(") for event in log),
            "first faults": [next(iter(found)) for found in self.faults.values() if found],
            "faults": {name: len(found) for name, found in self.faults.items()}
            | {line: len(self.server.logged(line)) for line in _FAULTS_LOGGED},
        }
