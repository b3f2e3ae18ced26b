"""The client against the real service, through a relay that fails as a network does."""

import json
import os
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from websockets import ConnectionClosed
from websockets.sync.client import connect
from websockets.sync.server import serve

from repair_service.client import Client, ConnectionRefusal, InputError
from tests import worlds

DELAY = {"type": "aircraft_delayed", "aircraft": "P1", "until": "09:00"}
BUSY = {"type": "rejected", "errors": [{"field": "", "message": "too fast"}], "retry": True}


@contextmanager
def relay(server, tamper):
    """`tamper` gives what to pass on for each of the service's messages, or None to hang up."""

    def carry(near):
        url = server.url.replace("http", "ws") + near.request.path
        with connect(url, proxy=None) as far, suppress(ConnectionClosed):
            threading.Thread(target=forward, args=(near, far)).start()
            for text in far:
                if (message := tamper(json.loads(text))) is None:
                    return
                near.send(json.dumps({"type": "of a later release"}))
                near.send(json.dumps(message))

    def forward(near, far):
        with suppress(ConnectionClosed):
            for text in near:
                far.send(text)
        far.close()

    with serve(carry, "127.0.0.1", 0) as listening:
        threading.Thread(target=listening.serve_forever).start()
        yield f"http://127.0.0.1:{listening.socket.getsockname()[1]}"


def replacing(kind, *replacements):
    """Replaces the first messages of a type, and passes on all else."""
    left = list(replacements)
    return lambda message: left.pop() if left and message["type"] == kind else message


@pytest.fixture(autouse=True)
def seeded(server, day):
    server.seed(day)


def test_a_refused_event_raises_its_problems_and_the_client_goes_on(server, date):
    with Client(server.url, date, server.token) as client:
        with pytest.raises(InputError) as refusal:
            client.send(DELAY | {"aircraft": "P9"})
        assert [problem.field for problem in refusal.value.problems] == ["aircraft"]
        assert client.plan_after(client.send(DELAY)).routes[0].legs[0].takeoff.hour == 9


@pytest.mark.parametrize("answer", [None, BUSY], ids=["lost", "busy"])
def test_an_event_whose_answer_fails_is_resent_and_applies_once(server, date, answer):
    with (
        relay(server, replacing("accepted", answer, answer)) as url,
        Client(url, date, server.token) as client,
    ):
        assert client.send(DELAY) == 1
    assert len(server.http.get(f"/api/days/{date}/events").json()) == 1


def test_a_watcher_who_is_cut_off_gets_the_plan_that_it_missed_and_none_twice(server, date):
    cuts = []

    def tamper(message):
        if message["type"] == "plan" and message["plan"]["seq"] == 1 and not cuts:
            return cuts.append(message)
        return message

    with relay(server, tamper) as url, Client(url, date, server.token) as watcher:
        plans = watcher.plans()
        assert next(plans).seq == 0
        watcher.close()
        server.connect(date).report(DELAY | {"id": "late"})
        assert next(plans).seq == 1
    assert cuts


def test_a_newer_remedy_is_whole_for_those_who_ask_and_set_aside_for_others(server, date):
    too_far = worlds.request("E", "A", "F", priority="emergent")
    console = server.connect(date, any_remedy=True)
    console.report(worlds.event("request_added", "16:30", request=too_far))
    [entry] = console.plan(1)["unserved"]
    remedy = entry["remedy"]
    assert remedy["changes"] == {"may_end_away": True}

    set_aside = entry | {"remedy": None, "newer_remedy": remedy}
    assert server.connect(date).plan()["unserved"] == [set_aside]
    with Client(server.url, date, server.token) as client:
        assert client.plan_after().unserved[0].remedy.model_dump(mode="json") == remedy


def test_a_remedy_of_a_later_release_is_left_out_of_a_plan_that_is_still_read(server, date):
    known = {"id": "r", "type": "aircraft_unlocked", "aircraft": "P1"}
    remedies = [known, known | {"for_min": 5}, known | {"type": "aircraft_refuelled"}]

    def tamper(message):
        alerts = [{"kind": "k", "message": "m", "remedy": remedy} for remedy in remedies]
        return message | {"plan": message["plan"] | {"alerts": alerts}}

    with relay(server, tamper) as url, Client(url, date, server.token) as client:
        assert [bool(alert.remedy) for alert in client.plan_after().alerts] == [True, False, False]


def test_a_service_that_never_answers_ends_in_a_timeout(server, date):
    with (
        relay(server, lambda message: None) as url,
        Client(url, date, server.token, timeout_s=0.3) as client,
        pytest.raises(TimeoutError),
    ):
        client.plan_after()


def test_a_wrong_token_is_not_tried_again(server, date):
    with Client(server.url, date, "wrong") as client, pytest.raises(ConnectionRefusal):
        client.send(DELAY)


def test_an_address_that_is_no_url_is_refused_by_name(date):
    with pytest.raises(InputError, match="url"):
        Client("localhost:8000", date, "token")


@pytest.fixture
def web_proxy(monkeypatch):
    """A proxy that refuses everyone. It lists the hosts that it was asked for."""
    asked = []

    class Refusing(BaseHTTPRequestHandler):
        def do_CONNECT(self):
            asked.append(self.path)
            self.send_error(403)

    with HTTPServer(("127.0.0.1", 0), Refusing) as proxy:
        for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
            monkeypatch.delenv(name)
        monkeypatch.setenv("HTTPS_PROXY", f"http://127.0.0.1:{proxy.server_port}")
        threading.Thread(target=proxy.serve_forever, args=[0.01]).start()
        yield asked
        proxy.shutdown()


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "0.0.0.0"])
def test_a_service_on_this_machine_is_reached_without_the_proxy(server, date, web_proxy, host):
    with Client(server.url.replace("127.0.0.1", host), date, server.token, timeout_s=10) as client:
        assert client.send(DELAY) == 1
    assert web_proxy == []


def test_any_other_host_is_asked_of_the_proxy(date, web_proxy):
    client = Client("https://skymend.invalid", date, "", timeout_s=1)
    with client, pytest.raises(TimeoutError):
        client.send(DELAY)
    assert set(web_proxy) == {"skymend.invalid:443"}
