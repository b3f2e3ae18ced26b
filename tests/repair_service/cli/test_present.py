import datetime as dt
from contextlib import closing

from repair_service.cli import present
from tests import worlds
from tests.servers import eventually
from tests.set_clock import ServerWithClock


def at(text):
    return dt.datetime.fromisoformat(f"2027-01-{text}-05:00")


def test_watching_now_follows_through_midnight_and_lets_yesterday_go(tmp_path, monkeypatch):
    monkeypatch.setattr(present, "POLL_S", 0.05)
    with ServerWithClock(tmp_path, at("12T23:50")) as server:
        for date in ("2027-01-12", "2027-01-13"):
            server.seed(worlds.day([], [worlds.aircraft(start="18:00")], date=date))
        client = present.PresentClient(server.url, server.token)
        with closing(client.plans()) as plans:
            assert next(plans).date.day == 12
            server.set_clock(at("13T00:10"))
            assert next(plans).date.day == 13
            delay = {"type": "aircraft_delayed", "aircraft": "P1", "until": "01:00"}
            assert client.send(delay) == {dt.date(2027, 1, 12): 1}
            assert (next(plans).date.day, server.metric("skymend_clients")) == (12, 2)
            server.set_clock(at("14T07:00"))
            server.seed(worlds.day([], date="2027-01-14"))
            assert next(plans).date.day == 14
            eventually(lambda: server.metric("skymend_clients") == 1)
