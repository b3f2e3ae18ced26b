"""A long day, and many days: neither may cost more at its end than at its start."""

import datetime as dt
import itertools
import time

import psutil

from tests.drills.figures import milliseconds
from tests.drills.traffic import disruptions
from tests.servers import Server, Socket
from tests.worlds import Json


def long_day(server: Server, day: Json, events: int) -> Json:
    server.seed(day)
    socket, stream = server.connect(day["date"]), disruptions(day, "desk")
    timings = [_timed(socket, event) for event in itertools.islice(stream, events)]
    last = server.http.get(f"/api/days/{day['date']}/plan").json()

    server.kill()
    began = time.perf_counter()
    server.start(ready=False)
    socket = server.connect(day["date"])
    resumed = socket.plan()
    serving_s = time.perf_counter() - began
    _timed(socket, next(stream))
    repairing_s = time.perf_counter() - began

    def tenth(part: list[tuple[float, float, float]]) -> Json:
        names = "event to accepted", "event to plan", "of which outside the solve"
        return dict(zip(names, map(milliseconds, zip(*part, strict=True)), strict=True))

    return {
        "events": events,
        "first tenth": tenth(timings[: events // 10]),
        "last tenth": tenth(timings[-(events // 10) :]),
        "restart to the same plan, s": round(serving_s, 2),
        "restart to the next repair, s": round(repairing_s, 2),
        "faults": {"another plan after the restart": int(resumed != last)},
    }


def many_days(server: Server, day: Json, days: int, events: int) -> Json:
    """Resident memory after every tenth of the days."""
    processes = {"service": psutil.Process(server.process.pid), "solver": server.solver()}
    megabytes: dict[str, list[int]] = {name: [] for name in processes}
    for number in range(1, days + 1):
        date = str(dt.date(2028, 1, 1) + dt.timedelta(days=number))
        server.seed(day | {"date": date})
        socket = server.connect(date)
        for event in itertools.islice(disruptions(day, date), events):
            _timed(socket, event)
        socket.connection.close()
        if number % max(days // 10, 1) == 0:
            for name, process in processes.items():
                megabytes[name].append(process.memory_info().rss // 10**6)
    return {"days": days, "events a day": events} | {
        f"{name}, MB": " ".join(map(str, sizes)) for name, sizes in megabytes.items()
    }


def _timed(socket: Socket, event: Json) -> tuple[float, float, float]:
    began = time.perf_counter()
    answer = socket.report(event)
    accepted_s = time.perf_counter() - began
    assert answer["type"] == "accepted", answer
    plan = socket.plan(answer["seq"])
    planned_s = time.perf_counter() - began
    return accepted_s, planned_s, planned_s - plan["solve"]["seconds"]
