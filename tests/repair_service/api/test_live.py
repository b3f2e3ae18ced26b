"""The websocket, on a real server."""

import csv
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from websockets import ConnectionClosed

from tests.servers import wind
from tests.worlds import DAYS, event, request, sample_day, sample_events

CALL = event("request_added", "07:00", request=request("R2", "C", "D"))


def log_of(server, date):
    return server.http.get(f"/api/days/{date}/events").json()


def test_a_planner_receives_the_proven_repair_of_each_event_that_a_dispatcher_sends(server):
    day = sample_day("small-1")
    with (DAYS / "small-1.repairs.csv").open() as table:
        optima = [float(row["objective"]) for row in csv.DictReader(table)]
    seeded = server.seed(day)
    dispatcher, planner = server.connect(day["date"]), server.connect(day["date"])
    assert dispatcher.receive() == planner.receive() == {"type": "plan", "plan": seeded}

    plans = []
    for seq, disruption in enumerate(sample_events("small-1"), 1):
        assert dispatcher.report(disruption) == {"type": "accepted", "id": f"e{seq}", "seq": seq}
        plans.append(planner.plan(seq))
        assert dispatcher.plan(seq) == plans[-1]

    assert [plan["solve"]["objective"] for plan in plans] == pytest.approx(optima, abs=0.01)
    assert {plan["solve"]["status"] for plan in plans} == {"optimal"}
    assert server.http.get(f"/api/days/{day['date']}/plan").json() == plans[-1]


@pytest.mark.parametrize("sent", [CALL, {k: v for k, v in CALL.items() if k != "at"}])
def test_the_same_event_again_gets_the_same_answer_and_applies_once(server, day, date, sent):
    server.seed(day)
    socket = server.connect(date)
    first = socket.report(sent)
    socket.report(event("aircraft_delayed", "07:30", aircraft="P1", until="09:00"))

    assert socket.report(dict(reversed(sent.items()))) == first
    assert server.http.post(f"/api/days/{date}/events", json=sent).json() == first
    assert [entry["seq"] for entry in log_of(server, date)] == [1, 2]


def test_another_event_under_a_used_id_is_rejected(server, day, date):
    server.seed(day)
    socket = server.connect(date)
    socket.report(wind("w", 10))

    answer = socket.report(wind("w", 11))

    assert (answer["type"], answer["id"], answer["errors"][0]["field"]) == ("rejected", "w", "id")
    assert server.http.post(f"/api/days/{date}/events", json=wind("w", 11)).status_code == 409
    assert len(log_of(server, date)) == 1


def test_an_event_that_changes_nothing_is_answered_and_then_followed_by_a_plan(server, day, date):
    seeded = server.seed(day)
    socket = server.connect(date)
    socket.receive()

    socket.send({"type": "event", "event": wind("calm", 0)})

    assert socket.receive()["type"] == "accepted"
    plan = socket.plan()
    assert (plan["seq"], plan["routes"]) == (1, seeded["routes"])


def test_a_burst_from_several_senders_is_logged_whole_and_plans_arrive_in_order(server, day, date):
    server.seed(day)
    watcher = server.connect(date)

    def burst(sender):
        socket = server.connect(date)
        for number in range(10):
            socket.send({"type": "event", "event": wind(f"{sender}-{number}", number)})
        return [socket.receive("accepted", "rejected") for _ in range(10)]

    with ThreadPoolExecutor(4) as senders:
        answers = [answer for answers in senders.map(burst, "abcd") for answer in answers]
    plans = [watcher.receive()["plan"]]
    while plans[-1]["seq"] < 40:
        plans.append(watcher.receive()["plan"])

    assert {a["id"]: a["seq"] for a in answers} == {e["id"]: e["seq"] for e in log_of(server, date)}
    assert sorted(answer["seq"] for answer in answers) == list(range(1, 41))
    versions, seqs = [p["version"] for p in plans], [p["seq"] for p in plans]
    assert versions == list(range(versions[0], versions[-1] + 1))
    assert seqs == sorted(seqs)


def test_events_sent_just_before_leaving_are_kept(server, day, date):
    server.seed(day)
    watcher, sender = server.connect(date), server.connect(date)
    sender.receive()
    for number in range(10):
        sender.send({"type": "event", "event": wind(f"w{number}")})
    sender.connection.close()

    assert watcher.plan(10)["seq"] == 10


def test_malformed_messages_are_rejected_and_the_socket_stays_open(server, day, date):
    server.seed(day)
    socket = server.connect(date)

    def wrapped(document):
        return json.dumps({"type": "event", "event": document})

    causes = {
        "": "is empty",
        "{not json": "not JSON",
        b"\xff\x00\x81": "is not text",
        "[1]": "a message must be",
        '{"type": "dance"}': "a message must be",
        '{"type": "event"}': "is required",
        '{"type": "event", "event": {"id": "\\ud800"}}': "half of a Unicode character",
        "[" * 40 + "]" * 40: "nests deeper than the limit of 32",
        "[" * 100_000: "nests too deep",
        wrapped("x" * 2**20): "larger than the limit of 1 MiB",
        wrapped(7): "should be a JSON object",
        wrapped(wind("w", float("nan"))): "finite",
        wrapped(CALL | {"request": request("R2", "C", "CYTQQ")}): 'no airport "CYTQQ"',
    }
    for frame, cause in causes.items():
        socket.connection.send(frame)
        answer = socket.receive("accepted", "rejected")
        assert cause in answer["errors"][0]["message"]
        assert answer["retry"] is False

    assert socket.report(CALL)["seq"] == 1


@pytest.mark.parametrize(
    "first",
    [{"type": "hello", "token": "wrong"}, {"type": "hello"}, {"type": "event", "event": CALL}, 7],
)
def test_anything_but_a_hello_with_a_good_token_closes_the_socket(server, day, date, first):
    server.seed(day)
    socket = server.open_socket(date)
    socket.send(first)

    with pytest.raises(ConnectionClosed) as closed:
        socket.receive()

    assert closed.value.rcvd.code == 1008


def test_a_watcher_of_an_unseeded_date_gets_the_plan_when_it_comes(server, day, date):
    socket = server.connect(date)
    assert socket.receive()["seeded"] is False
    assert socket.report(CALL)["errors"][0]["field"] == "date"

    seeded = server.seed(day)

    assert socket.plan() == seeded


def test_a_client_that_asks_for_the_heartbeat_hears_when_the_plan_is_level(server, day, date):
    server.seed(day)
    socket = server.connect(date, heartbeat=True)
    assert socket.receive()["type"] == "plan"
    status = socket.receive()
    assert (status["clock"], status["now"], status["behind"]) == ("events", None, False)

    socket.send({"type": "event", "event": CALL})
    while status["seq"] == 0 or status["behind"]:
        status = socket.receive("status")

    latest = server.http.get(f"/api/days/{date}/plan").json()
    assert (status["seq"], status["version"]) == (1, latest["version"])
