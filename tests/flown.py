"""Synthetic flights whose true settings are known. The engine times them, and noise is added."""

import csv
import datetime as dt
from concurrent.futures import ThreadPoolExecutor
from random import Random

import engine
from engine.legs.travel import Travel
from engine.model.weather import Wind
from simulations.calibration.findings import calibrate
from simulations.calibration.records import Flight, Records
from tests.worlds import aircraft, day, request

CODES = ("CYQT", "CYXL", "CYTS", "CYSB", "CYOW", "CYRL", "CYMO", "CYAM", "CYHD", "CYXU")
SPEEDS = {"P1": 265, "P2": 225, "H1": 140}
OVERHEAD_MIN = 14


def ontario(speeds, **changes):
    fleet = [aircraft(id, "CYQT", airspeed_kt=kt) for id, kt in speeds.items()]
    airports = [{"code": code} for code in CODES]
    return day([request("R1", "CYXL", "CYHD")], fleet, airports=airports, **changes)


PRESENT = ontario({"P1": 240, "P2": 240, "H1": 150})


def fly(seed=1, days=30, legs=4, noise_min=2.0, codes=CODES, extra=None, speeds=SPEEDS):
    """Each day has its own wind, mostly from the west. `extra` holds minutes by route."""
    random = Random(seed)
    true = engine.parse_day(ontario(speeds, rules={"leg_overhead_min": OVERHEAD_MIN}))
    flights = []
    for number in range(days):
        wind = Wind(from_deg=random.gauss(270, 60) % 360, speed_kt=random.uniform(0, 55))
        travel = Travel(true.model_copy(update={"wind": wind}))
        date = dt.date(2027, 1, 1) + dt.timedelta(number)
        for plane in true.aircraft:
            for ends in (tuple(random.sample(codes, 2)) for _ in range(legs)):
                minutes = travel.flight_min(plane, *ends) + (extra or {}).get(ends, 0)
                minutes += round(random.gauss(0, noise_min))
                place, airports = f"row {len(flights) + 2}", map(travel.airport, ends)
                flights.append(Flight(place, date, plane.id, *airports, minutes))
    return flights


def findings_of(flights, present=PRESENT, stays=()):
    with ThreadPoolExecutor(1) as executor:
        records = Records(list(flights), list(stays))
        return calibrate(records, present and engine.parse_day(present), 1, executor)


def write_sheet(path, flights):
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["date", "aircraft", "from", "to", "minutes", "cost"])
        for f in flights:
            writer.writerow(
                [f.date, f.aircraft, f.origin.code, f.destination.code, f.minutes, f.cost]
            )
