"""The client against the real service, through a relay that fails as a network does."""

import json
import threading
from contextlib import contextmanager, suppress

import pytest
from websockets import ConnectionClosed
from websockets.sync.client import connect
from websockets.sync.server import serve

from repair_service.client import Client, ConnectionRefusal, InputError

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
