import csv

import pytest

from tests.worlds import DAYS, day, event, request

CANCEL = event("request_cancelled", "07:00", request="R1")


def test_plan_with_json_prints_the_plan_alone(skymend, write):
    result = skymend("plan", write("day.json", day()), "--json")
    [plan] = result.documents
    assert (result.status, plan["cost"]["total"], plan["solve"]["status"]) == (0, 4500, "optimal")


def test_a_person_gets_itineraries_and_totals_and_ids_are_never_markup(skymend, write):
    result = skymend("plan", write("day.json", day([request("[/bold]:x:")])))
    assert ["B", "C", "09:10", "09:50", "[/bold]:x:"] in [
        line.split()[1:] for line in result.out.splitlines()
    ]
    assert "Cost 4,500.00" in result.out
    assert "Proven optimal" in result.out


@pytest.mark.parametrize("empty", [day(requests=[]), day(fleet=[])])
def test_a_day_with_no_requests_or_no_aircraft_gives_an_ordinary_plan(skymend, write, empty):
    result = skymend("plan", write("day.json", empty))
    assert result.status == 0
    assert f"0 served, {len(empty['requests'])} unserved" in result.out


def test_bad_input_exits_2_and_names_the_file_the_place_and_the_cause(skymend, write):
    bad = day([request(origin="CYTQQ"), request("R2", colour="red")])
    result = skymend("plan", write("day.json", bad), "--json")
    assert (result.status, result.out) == (2, "")
    assert 'day.json, requests[0].origin: no airport "CYTQQ"' in result.err
    assert "day.json, requests[1].colour" in result.err


def test_a_missing_file_is_bad_input(skymend):
    assert skymend("plan", "no.json") == (
        2,
        "",
        "no.json: cannot be read: No such file or directory\n",
    )


@pytest.mark.parametrize("limit", ["-1", "nan", "inf", "soon"])
def test_a_time_limit_must_be_a_number_of_seconds(skymend, write, limit):
    result = skymend("plan", write("day.json", day()), "--time-limit", limit)
    assert (result.status, "--time-limit" in result.err) == (2, True)


def test_replay_prints_the_first_plan_then_the_optimum_after_each_event(skymend):
    result = skymend("replay", DAYS / "small-1.json", DAYS / "small-1.events.jsonl", "--json")
    with (DAYS / "small-1.repairs.csv").open() as file:
        optima = [float(row["objective"]) for row in csv.DictReader(file)]
    assert [plan["seq"] for plan in result.documents] == [0, 1, 2, 3, 4]
    objectives = [plan["solve"]["objective"] for plan in result.documents]
    assert objectives[-len(optima) :] == pytest.approx(optima, abs=0.01)


def test_a_repeated_event_applies_once_and_still_gets_its_line(skymend, write):
    result = skymend("replay", write("day.json", day()), write("log", CANCEL, CANCEL), "--json")
    _, after, again = result.documents
    assert (result.status, after["seq"], again) == (0, 1, after)


def test_another_event_under_the_same_id_is_refused_by_its_line(skymend, write):
    log = write("log", CANCEL, CANCEL | {"at": "07:30"})
    result = skymend("replay", write("day.json", day()), log, "--json")
    assert (result.status, len(result.documents)) == (2, 2)
    assert "log, line 2, id:" in result.err


def test_every_malformed_event_is_named_before_anything_is_solved(skymend, write):
    log = write("log", CANCEL | {"type": "cancel"}, CANCEL, CANCEL | {"at": "25:00"})
    result = skymend("replay", write("day.json", day()), log, "--json")
    assert (result.status, result.out) == (2, "")
    assert [line.split(":")[0] for line in result.err.splitlines()] == [
        "log, line 1, type",
        "log, line 3, at",
    ]


def test_the_log_that_the_service_exports_replays_to_the_same_routes(skymend, write, server, day):
    server.seed(day)
    socket = server.connect(day["date"])
    socket.report(event("aircraft_delayed", "07:00", aircraft="P1", until="09:00"))
    log = server.http.get(f"/api/days/{day['date']}/events").json()
    result = skymend("replay", write("day.json", day), write("log.json", log), "--json")
    assert result.documents[-1]["routes"] == socket.plan(1)["routes"]


def test_a_log_may_use_an_airstrip_that_it_has_added(skymend, write):
    strip = event("airport_added", "06:00", airport={"code": "MINE", "lat": 0, "lon": 3})
    call = event("request_added", "06:05", request=request("R2", "MINE"))

    result = skymend("replay", write("day.json", day()), write("log.json", [strip, call]), "--json")

    [route] = result.documents[-1]["routes"]
    assert "MINE" in [leg["from"] for leg in route["legs"] if "R2" in leg["patients"]]
