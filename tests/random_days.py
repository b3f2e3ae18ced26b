"""Small and awkward days, and things that happen to them, drawn from a `Random`."""

from itertools import permutations
from random import Random
from typing import Any

from engine.model.plan import Hedge
from tests.worlds import DATE, Json, aircraft, closure, day, request

CARE = ["primary", "advanced", "critical"]
SURFACES = ["paved", "paved", "gravel"]
ODD_RULES: dict[str, list[Any]] = {
    "max_duty_min": [300, 480, 900],
    "max_requests_per_aircraft": [0, 1, 2, 3, 6],
    "turnaround_min": [0, 5, 50],
    "disinfection_min": [0, 120],
    "leg_overhead_min": [0, 25],
    "free_ground_min": [0, 20, 200],
    "max_ride_factor": [0.5, 1, 1.3, 4],
    "ride_allowance_min": [0, 20, 240],
    "max_patient_legs": [1, 2, 5],
    "change_cost": [0, 3000],
    "bump_cost": [0, 700],
    "retime_cost_per_hour": [0, 90, 40_000],
    "notice_min": [15, 40, 90],
    "unserved_cost": [{"non_urgent": 3000, "urgent": 60_000, "emergent": 700_000}],
    "late_cost_per_hour": [{"non_urgent": 60, "urgent": 0, "emergent": 9000}],
    "delay_cost_per_hour": [
        {"non_urgent": 200, "urgent": 900, "emergent": 5000},
        {"non_urgent": 0, "urgent": 0, "emergent": 0},
    ],
}
FEATURES = [
    "seated", "weight", "bedside", "airport_turnaround", "flight_cap", "grace", "returns",
    "just_in_time", "free_flying", "shifts", "start_away", "outages", "end_away", "told",
    "runways", "fuel", "own_closures", "fees", "callout", "minimum",
]  # fmt: skip


def clock(minute: int) -> str:
    """Minutes after the day's midnight, as a time that may fall on the next day."""
    days, rest = divmod(minute, 24 * 60)
    return f"{DATE[:-2]}{int(DATE[-2:]) + days}T{rest // 60:02}:{rest % 60:02}"


class Dice:
    """Draws the parts of one day. The lowest draws give the plainest day, so failures shrink."""

    def __init__(self, random: Random, features: list[str] | None = None) -> None:
        self.pick, self.between = random.choice, random.randint
        self.features = [f for f in FEATURES if self.chance(25)] if features is None else features
        """The optional fields that this day uses."""
        self.codes = list("ABCDE"[: self.pick([3, 4, 4, 5, 5])])
        self.corridor = self.chance(60)
        """The airports lie in a row and patients travel one way, so that sharing pays."""
        self.milk_run = self.corridor and self.chance(30)
        """Most patients board together at the head of the row."""

    def chance(self, percent: int) -> bool:
        return self.between(0, 99) >= 100 - percent

    def some(self, percent: int, **fields: Any) -> Json:
        """Each of the fields, or not."""
        return {name: value for name, value in fields.items() if self.chance(percent)}

    def using(self, feature: str, percent: int, **fields: Any) -> Json:
        return self.some(percent, **fields) if feature in self.features else {}

    def two(self, items: list[str]) -> tuple[str, str]:
        return self.pick(list(permutations(items, 2)))

    def day(self, most_requests: int = 4) -> Json:
        fleet = [self.aircraft("P1")]
        for number in range(2, self.between(1, 3) + 1):
            twin = fleet[-1] | {"id": f"P{number}"}
            twins = 80 if "own_closures" in self.features else 30
            fleet.append(twin if self.chance(twins) else self.aircraft(f"P{number}"))
        requests = [self.request(f"R{n + 1}", 480) for n in range(self.between(2, most_requests))]
        if "shifts" in self.features and len(fleet) > 1:
            self.make_shifts(*fleet[:2])
        if "returns" in self.features:
            self.make_return(*requests[:2])
            if len(requests) > 3 and len(fleet) < 3 and self.chance(40):
                self.make_return(*requests[2:4])
        return day(
            requests,
            fleet,
            airports=[self.airport(code) | self.facilities() for code in self.codes],
            wind=self.wind(),
            closures=[
                self.closure() | self.only_for([plane["id"] for plane in fleet])
                for _ in range(self.pick([0, 1, 2, 4]))
            ],
            flight_times=self.flight_times([plane["id"] for plane in fleet]),
            rules=self.rules(self.pick([0, 15, 35])) | self.optional_rules(100),
        )

    def hedges(self, document: Json) -> list[Hedge]:
        """Some of each kind. The day gets the risk that the window stands for."""
        risk = self.closure()
        document["risks"] = [risk | {"probability": 0.4}]
        window = {"airport": risk["airport"]} | {k: f"{risk[k]}-05:00" for k in ("from", "until")}
        hedges = [
            Hedge(kind="avoid_window", against="closure", **window),
            Hedge(kind="deadline_buffer", against="late_legs", minutes=self.pick([20, 90])),
            Hedge(kind="duty_buffer", against="late_legs", minutes=self.pick([30, 300])),
            Hedge(kind="reserve", against="aircraft_loss", aircraft=("P1",)),
        ]
        return [hedge for hedge in hedges if self.chance(60)]

    def make_return(self, outbound: Json, back: Json) -> None:
        """The outbound is often due too soon, so that it lands after the return is ready."""
        due = self.between(500, 760)
        for trip in (outbound, back):
            for field in ("pickup_before", "dropoff_after", "dropoff_before"):
                trip.pop(field, None)
        outbound |= {"pickup_after": clock(480), "dropoff_before": clock(due)}
        outbound |= self.some(50, priority="urgent")
        back |= {"return_of": outbound["id"], "pickup_after": clock(due + self.pick([0, 10, 60]))}
        if self.chance(70):
            back |= {"origin": outbound["destination"], "destination": outbound["origin"]}

    def make_shifts(self, early: Json, late: Json) -> None:
        """The second starts about when the first ends, often with the same crew."""
        duty_min = self.between(120, 330)
        shared = {"airframe": "F", "base": early["base"], "barred_airports": []}
        shared |= self.some(30, crew="C")
        for shift in (early, late):
            for field in ("latest_start", "start_airport"):
                shift.pop(field, None)
        early |= shared | {"start": clock(480), "max_duty_min": duty_min}
        late |= shared | {"start": clock(480 + duty_min + self.pick([0, 0, -90, 20]))}

    def optional_rules(self, percent: int) -> Json:
        grace = self.using("grace", percent, grace_min=self.pick([20, 60, 200]))
        rest = self.using("shifts", percent, min_rest_min=self.pick([45, 120]))
        return grace | rest | self.using("just_in_time", percent, departures="just_in_time")

    def airport(self, code: str) -> Json:
        place = self.codes.index(code)
        if self.corridor:
            return {"code": code, "lat": 46 + self.between(0, 5) / 10, "lon": -88 + 1.7 * place}
        # The offset keeps two airports from falling on one spot.
        lat = 46 + self.between(0, 30) / 10 + place / 57
        return {"code": code, "lat": lat, "lon": -88 + self.between(0, 50) / 10}

    def facilities(self) -> Json:
        runways = [
            {"length_ft": self.pick([6000, 4000, 3500]), "surface": self.pick(SURFACES)}
            for _ in range(self.between(1, 2) if "runways" in self.features else 0)
        ]
        return (
            self.using("airport_turnaround", 60, turnaround_min=self.pick([0, 10, 75]))
            | self.using("runways", 70, runways=runways)
            | self.using("fuel", 70, fuel=True)
            | self.using("fees", 50, landing_cost=self.pick([40, 900.5]))
        )

    def only_for(self, fleet: list[str]) -> Json:
        return self.using("own_closures", 80, aircraft=[self.pick(fleet)])

    def winds(self) -> list[Json]:
        return [
            {"lat": 45 + self.between(0, 4), "lon": -89 + self.between(0, 8)}
            | self.wind()
            | self.some(70, altitude_ft=self.pick([6000, 24_000]))
            for _ in range(self.pick([1, 3, 12]))
        ]

    def wind(self) -> Json:
        return {"from_deg": self.between(0, 360), "speed_kt": self.pick([0, 30, 90])}

    def rules(self, percent: int) -> Json:
        return self.some(percent, **{name: self.pick(odd) for name, odd in ODD_RULES.items()})

    def closure(self) -> Json:
        start = self.between(480, 900)
        return closure(self.pick(self.codes), clock(start), clock(start + self.between(1, 180)))

    def outage(self, now: int) -> Json:
        start = now + self.between(0, 300)
        return {"from": clock(start), "until": clock(start + self.between(10, 150))}

    def flight_times(self, fleet: list[str]) -> list[Json]:
        """Far from the great circle, so that a detour is often quicker than the direct leg."""
        pairs = sorted({self.two(self.codes) for _ in range(self.pick([0, 0, 2, 6]))})
        return [
            {"from": origin, "to": to, "minutes": self.pick([3, 12, 150, 260])}
            | self.some(30, aircraft=self.pick(fleet))
            for origin, to in pairs
        ]

    def aircraft(self, id: str) -> Json:
        free = {"fuel_cost_per_hour": 0, "charter_cost_per_hour": 0}
        return (
            self.plain_aircraft(id)
            | self.using("seated", 60, seats=self.pick([0, 1, 2, 4]))
            | self.using("weight", 80, payload_kg=self.pick([150, 220.5, 330]))
            | self.using("flight_cap", 80, max_flight_min=self.between(60, 330))
            | self.using("start_away", 50, start_airport=self.pick(self.codes))
            | self.using("end_away", 70, may_end_away=True, max_duty_min=self.between(90, 300))
            | self.using("runways", 50, min_runway_ft=4000, surfaces=SURFACES[: self.between(1, 3)])
            | self.using("fuel", 85, max_leg_nm=self.between(80, 170))
            | self.using("fees", 60, cost_per_nm=self.pick([2.5, 11]), landing_cost=250)
            | self.using("callout", 70, callout_cost=self.pick([400, 5000]))
            | self.using("minimum", 70, minimum_cost=self.pick([3000, 6500, 20_000]))
            | (free if "free_flying" in self.features and self.chance(60) else {})
        )

    def plain_aircraft(self, id: str) -> Json:
        base, elsewhere = self.two(self.codes)
        start, stretchers = self.pick([480, 420, 540, 600]), self.pick([2, 3, 4, 2, 1])
        return aircraft(
            id,
            base,
            start=clock(start),
            level_of_care=self.pick(["critical", "critical", "advanced", "primary"]),
            stretchers=stretchers,
            escort_capacity=[self.pick([3, 2, 1, 0]) for _ in range(stretchers)],
            airspeed_kt=self.pick([240, 170, 285]),
            fuel_cost_per_hour=self.pick([600, 455.5, 0]),
            charter_cost_per_hour=self.pick([1200, 930, 2100]),
            detention_cost_per_hour=self.pick([300, 0, 4000]),
        ) | self.some(
            12,
            latest_start=clock(start + self.between(0, 300)),
            max_leg_nm=self.between(110, 220),
            barred_airports=[elsewhere],
            callout_min=self.pick([30, 120]),
        )

    def request(self, id: str, now: int) -> Json:
        stays = {f"{end}_ground_min": self.pick([20, 45, 100]) for end in ("pickup", "dropoff")}
        plain = self.plain_request(id, now)
        due = clock(now + self.between(240, 330))
        if max(plain.get("pickup_after", ""), plain.get("dropoff_after", "")) < clock(now + 140):
            plain |= self.using("grace", 60, dropoff_before=due)
        return (
            plain
            | self.using("seated", 60, stretchers=0)
            | self.using("weight", 80, weight_kg=self.pick([70, 110.25, 160]))
            | self.using("bedside", 50, **stays)
        )

    def plain_request(self, id: str, now: int) -> Json:
        ready = now + self.between(0, 240)
        priority = self.pick(["non_urgent"] * 6 + ["urgent", "urgent", "emergent"])
        trip = self.two(self.codes)
        if self.corridor and self.chance(80):
            origin, destination = sorted(trip)
            if self.milk_run:
                return request(id, "A", destination, pickup_after=clock(now))
            # Patients down the line are ready later, so one on board would have to wait.
            ready = now + self.codes.index(origin) * self.between(0, 200)
            plain = request(id, origin, destination, pickup_after=clock(ready))
            return plain | self.some(50, max_time_min=self.between(100, 160))
        return (
            request(id, *trip, priority=priority)
            | self.some(70, pickup_after=clock(ready))
            | self.some(
                25,
                dropoff_before=clock(ready + self.between(100, 480)),
                escorts=self.between(1, 2),
                level_of_care=self.pick(CARE),
                max_time_min=self.between(30, 200),
            )
            | self.some(
                10,
                stretchers=2,
                solitary=True,
                infectious=True,
                max_legs=self.between(1, 4),
                pickup_before=clock(ready + self.between(0, 200)),
                dropoff_after=clock(ready + self.between(0, 100)),
            )
        )

    def disruption(self, now: int, requests: list[str], fleet: list[str]) -> Json:
        """An event, without its `id` and `at`, of a kind that the brute force follows."""
        kinds = ["request_added", "weather_delay", "wind_changed", "aircraft_diverted"] * 2
        kinds += ["request_cancelled", "request_pinned", "request_barred"] * bool(requests)
        kinds += ["requests_kept_apart"] * (len(requests) > 1)
        kinds += ["aircraft_unavailable"] * 12 * ("outages" in self.features)
        later = clock(now + self.between(1, 200))
        match kind := self.pick(kinds):
            case "request_added":
                fields = {"request": self.request(f"N{now}-{len(requests)}", now)}
            case "weather_delay":
                fields = {"airports": [self.pick(self.codes)], "until": later}
                fields |= self.only_for(fleet)
            case "wind_changed":
                fields = {"wind": self.wind()}
            case "aircraft_diverted":
                fields = {"aircraft": self.pick(fleet), "until": later, "set_down": True}
                fields |= self.some(40, airport=self.pick(self.codes))
            case "aircraft_unavailable":
                fields = {"aircraft": self.pick(fleet)} | self.outage(now)
            case "request_cancelled":
                fields = {"request": self.pick(requests)}
            case "requests_kept_apart":
                fields = {"requests": list(self.two(requests))}
            case _:
                fields = {"request": self.pick(requests), "aircraft": self.pick(fleet)}
        return {"type": kind} | fields
