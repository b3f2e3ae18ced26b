"""Previews, options, reasons and the report, on a real server."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests import worlds
from tests.servers import wind
from tests.worlds import aircraft, event, request


@pytest.fixture
def path(server, date):
    """P1 takes R1 from B to C. P2 is further away, and P3 gives primary care only."""
    fleet = [aircraft("P1"), aircraft("P2", "F"), aircraft("P3", "E", level_of_care="primary")]
    server.seed(worlds.day([request(level_of_care="advanced")], fleet, date=date))
    return f"/api/days/{date}"


def test_a_preview_stores_nothing_and_is_what_sending_would_give(server, path, date):
    breakdown = event("aircraft_unavailable", "07:00", aircraft="P1")

    preview = server.http.post(f"{path}/preview", json={"events": [breakdown]}).json()

    assert [(move["from"], move["to"]) for move in preview["changes"]["requests"]] == [("P1", "P2")]
    assert server.http.get(f"{path}/events").json() == []
    socket = server.connect(date)
    socket.report(breakdown)
    assert socket.plan(1)["routes"] == preview["routes"]


def test_a_bad_event_in_a_preview_is_named_by_its_place(server, path):
    events = [wind("w"), {"type": "request_cancelled", "request": "R9"}]

    response = server.http.post(f"{path}/preview", json={"events": events})

    assert (response.status_code, response.json()["errors"][0]["field"]) == (
        422,
        "events[1].request",
    )


def test_a_leg_that_only_an_older_plan_held_can_be_previewed_and_reported(server, path, date):
    socket = server.connect(date)
    dropped = socket.plan()["routes"][0]["legs"][0]["id"]
    socket.report(event("request_cancelled", "07:00", request="R1"))
    assert socket.plan(1)["routes"] == []
    left_anyway = event("leg_departed", "08:00", leg=dropped)

    preview = server.http.post(f"{path}/preview", json={"events": [left_anyway]}).json()
    socket.report(left_anyway)

    assert preview["routes"][0]["legs"][0]["id"] == dropped
    assert socket.plan(2)["routes"] == preview["routes"]


def test_an_option_is_chosen_by_one_event_until_the_plan_moves_on(server, path, date):
    call = {"request": request("E1", "E", "D", level_of_care="critical"), "at": "08:00"}

    answer = server.http.post(f"{path}/options", json=call).json()

    assert [option["aircraft"] for option in answer["options"]] == ["P2", "P1"]
    assert [refusal["aircraft"] for refusal in answer["ruled_out"]] == ["P3"]
    best, second = (option["event"] for option in answer["options"])
    socket = server.connect(date)
    assert socket.report(best)["type"] == "accepted"
    socket.plan(1)
    assert socket.report(second)["type"] == "rejected"


def test_the_best_option_alone_is_the_first_of_all(server, path):
    call = {"request": request("E1", "E", "D", level_of_care="critical"), "at": "08:00"}

    whole, best, none = (
        server.http.post(f"{path}/options", json=call | {"best": best}).json()
        for best in (None, 1, 0)
    )

    assert best == whole | {"options": whole["options"][:1], "unranked": ["P1"]}
    assert (best["order_proven"], none["errors"][0]["field"]) == (True, "best")


def test_why_not_gives_a_price_or_a_rule(server, path):
    answer = server.http.get(f"{path}/why-not", params={"request": "R1"}).json()

    costs = {option["aircraft"]: option["extra_cost"] for option in answer["options"]}
    assert (answer["serving"], costs["P2"] > 0) == ("P1", True)
    assert [refusal["aircraft"] for refusal in answer["ruled_out"]] == ["P3"]


def test_the_report_sets_the_first_plan_beside_what_was_flown(server, path):
    server.http.post(f"{path}/events", json=event("request_cancelled", "07:00", request="R1"))

    report = server.http.get(f"{path}/report").json()

    assert (report["nightly"]["legs"], report["flown"]["legs"]) == (3, 0)


def test_a_repair_does_not_wait_for_a_preview(server, path, date):
    def preview():
        return server.http.post(f"{path}/preview", json={"events": []}).status_code

    preview()
    adviser, socket = server.solver("advice"), server.connect(date)
    assert adviser.nice() == min(server.solver().nice() + 1, 19)
    with ThreadPoolExecutor() as threads:
        adviser.suspend()
        stuck = threads.submit(preview)
        socket.report(wind("w"))

        assert (socket.plan(1)["seq"], stuck.done()) == (1, False)
        adviser.resume()
        assert stuck.result() == 200
