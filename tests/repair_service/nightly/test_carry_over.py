"""A patient is in one day's plan at a time, on both databases. P1 is on duty until 20:00."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from repair_service.errors import Unavailable
from repair_service.store import nightly
from tests import worlds
from tests.centre import DAY
from tests.worlds import request

TOO_LATE = {"pickup_after": "19:00", "dropoff_before": "19:30"}
OUTBOUND = request("OUT", pickup_after="08:00", dropoff_before="08:30")
RETURN = request("BACK", "C", "B", pickup_after="14:00", return_of="OUT")


def decide(desk, id, decision="carry", days=0):
    return desk.http.post(desk.path(days, f"/carry-overs/{id}"), json={"decision": decision})


def carried(desk, id):
    return f"{id}-{desk.today:%m%d}"


def booked(desk, days):
    entries = desk.http.get(desk.path(days, "/bookings")).json()
    return {entry["request"]["id"]: entry["request"] for entry in entries}


def call_too_late(desk):
    desk.seed(0, [request(**TOO_LATE)])
    desk.set_clock("19:45")
    desk.send(0, "request_added", request=request("E", priority="emergent"))


@pytest.mark.parametrize("seeded", [False, True], ids=["not yet seeded", "seeded"])
def test_an_emergent_patient_is_offered_tomorrows_first_aircraft_at_once(desk, seeded):
    if seeded:
        desk.seed(1, [], [worlds.aircraft(), worlds.aircraft("EARLY", start="06:00")])
    call_too_late(desk)

    [offer] = desk.offers()

    aircraft, pickup = ("EARLY", "07:10") if seeded else ("P1", "09:10")
    first = offer["first_flight"]
    assert (first["aircraft"], first["pickup"][:16]) == (aircraft, f"{desk.today + DAY}T{pickup}")
    assert f"{aircraft} could pick up at {pickup}" in offer["reason"]
    assert offer["request"]["pickup_after"][:16] == f"{desk.today}T19:45"
    assert decide(desk, "E").is_success
    desk.http.post(desk.path(1, "/nightly"))
    legs = [leg for route in desk.plan(1)["routes"] for leg in route["legs"]]
    assert [leg["takeoff"] for leg in legs if leg["patients"]] == [first["pickup"]]
    assert desk.requests(0) == ["R1"]


def test_an_offer_is_withdrawn_as_soon_as_the_patient_is_served(desk):
    call_too_late(desk)
    desk.send(0, "aircraft_added", aircraft=worlds.aircraft("N", start="20:00"))
    assert desk.offers() == []
    assert decide(desk, "E").status_code == 404


@pytest.mark.parametrize("now", [("19:50", 0), ("00:30", 1)], ids=["booking", "event"])
def test_a_carry_that_fails_at_its_last_step_changes_neither_day(desk, monkeypatch, now):
    desk.seed(1, [])
    call_too_late(desk)
    desk.set_clock(*now)

    def lost(*_):
        raise Unavailable("the database failed")

    with monkeypatch.context() as patched:
        patched.setattr(nightly, "decide", lost)
        assert decide(desk, "E").status_code == 503

    assert (desk.requests(0), desk.requests(1), booked(desk, 1)) == (["R1", "E"], [], {})
    assert decide(desk, "E").is_success
    assert (desk.requests(0), desk.flying(1)) == (["R1"], {carried(desk, "E")})


def test_a_carry_that_the_new_day_refuses_is_reported_and_leaves_the_patient_on_offer(desk):
    desk.seed(1, [request(carried(desk, "E"), "D", "E")])
    call_too_late(desk)
    assert decide(desk, "E").status_code == 409
    assert (desk.requests(0), [offer["id"] for offer in desk.offers()]) == (["R1", "E"], ["E"])


def test_of_two_desks_that_decide_at_once_one_is_refused(desk, replicas):
    ids = [f"U{number}" for number in range(6)]
    desk.seed(0, [request(id, **TOO_LATE) for id in ids])
    with ThreadPoolExecutor(2) as threads:
        answers = {
            id: [
                answer.status_code
                for answer in threads.map(decide, replicas, [id, id], ["carry", "drop"])
            ]
            for id in ids
        }
    assert all(sorted(statuses) == [200, 404] for statuses in answers.values())
    moved = [id for id in ids if answers[id][0] == 200]
    assert set(booked(desk, 1)) == {carried(desk, id) for id in moved}
    assert desk.requests(0) == [id for id in ids if id not in moved]


def test_a_patient_comes_back_only_once_the_other_day_has_let_them_go(desk):
    desk.seed(1, [])
    call_too_late(desk)
    desk.set_clock("00:30", days=1)
    decide(desk, "E")

    def send(days, **event):
        return desk.http.post(desk.path(days, "/events"), json={"id": "back"} | event)

    undo = {"type": "event_retracted", "event": desk.log(0)[-1]["id"]}
    assert "would be in both days" in send(0, **undo).text
    assert send(0, type="request_added", request=request("E")).status_code == 409
    desk.send(1, "request_cancelled", "withdrawn", request=carried(desk, "E"))
    assert send(0, **undo).is_success
    assert send(1, type="event_retracted", event="withdrawn").status_code == 409
    desk.settle()
    assert [offer["id"] for offer in desk.offers() if offer["first_flight"]] == ["E"]
    assert decide(desk, "E").is_success
    assert (desk.requests(0), desk.flying(1)) == (["R1"], {carried(desk, "E")})


def test_a_planner_who_seeds_from_an_older_file_does_not_lose_the_patient(desk):
    call_too_late(desk)
    decide(desk, "E")
    desk.seed(1, [], airports=worlds.AIRPORTS[:1])
    assert desk.flying(1) == {carried(desk, "E")}


def test_a_booking_that_its_day_left_out_is_moved_and_not_put_back(desk):
    desk.http.post(desk.path(0, "/bookings"), json=request("B1"))
    desk.seed(0, [])
    decide(desk, "B1")
    desk.http.post(desk.path(0, "/nightly"))
    assert (desk.requests(0), list(booked(desk, 1))) == ([], [carried(desk, "B1")])


@pytest.mark.parametrize("id", ["OUT", "BACK"])
def test_an_outbound_trip_and_its_return_move_together(desk, id):
    desk.seed(1, [], [worlds.aircraft(base="B", start="07:00")])
    desk.seed(0, [RETURN, OUTBOUND | {"dropoff_before": "09:00"}])

    assert len(decide(desk, id).json()["along_with"]) == 1

    assert booked(desk, 1)[carried(desk, "BACK")]["return_of"] == carried(desk, "OUT")
    assert (desk.requests(0), len(desk.flying(1))) == ([], 2)


def test_a_return_whose_outbound_trip_was_flown_moves_alone(desk):
    desk.seed(0, [OUTBOUND | {"dropoff_before": "12:00"}, RETURN | TOO_LATE])
    assert decide(desk, "BACK").json()["request"]["return_of"] is None
    assert desk.http.post(desk.path(1, "/nightly")).json()["status"] == "done"
    assert (desk.flying(0), desk.requests(1)) == ({"OUT"}, [carried(desk, "BACK")])


def test_a_return_is_not_carried_without_an_outbound_trip(desk):
    desk.seed(0, [OUTBOUND, RETURN])
    decide(desk, "OUT", "drop")
    assert decide(desk, "BACK").status_code == 409
    assert booked(desk, 1) == {}


def test_a_patient_who_was_set_down_and_carried_over_is_flown_on_once(desk):
    day = worlds.sample_day("cases/set-down-flown-twice") | {"date": str(desk.today)}
    breakdown, mended = worlds.sample_events("cases/set-down-flown-twice")
    desk.http.put("/api/standing", json=day)
    desk.http.put(desk.path(0), json=day)
    desk.set_clock(breakdown["at"])
    desk.send(0, **breakdown)
    [set_down] = [h for h in desk.plan(0)["handovers"] if h["request"] == "R1"]
    desk.http.post(desk.path(1, "/nightly"))
    assert decide(desk, "R1").json()["request"]["origin"] == set_down["airport"]

    desk.set_clock(mended["at"])
    desk.send(0, **mended)

    def deliveries(days, id):
        legs = [leg for route in desk.plan(days)["routes"] for leg in route["legs"]]
        return sum(id in leg["patients"] and leg["to"] == "CYQK" for leg in legs)

    assert (deliveries(0, "R1"), deliveries(1, carried(desk, "R1"))) == (0, 1)
    assert [(u["request"], u["reason"]) for u in desk.plan(0)["unserved"]] == [
        ("R1", "carried_over")
    ]
    assert desk.offers() == []
    undo = {"id": "undo", "type": "event_retracted", "event": desk.log(0)[1]["id"]}
    assert desk.http.post(desk.path(0, "/events"), json=undo).status_code == 409


def test_the_first_aircraft_of_a_day_not_yet_seeded_is_not_one_that_is_grounded(desk):
    fleet = [worlds.aircraft(), worlds.aircraft("LATE", start="12:00")]
    desk.http.put("/api/standing", json=worlds.day(fleet=fleet))
    desk.seed(0, [request(priority="urgent")])
    desk.send(0, "aircraft_unavailable", aircraft="P1")
    assert [offer["first_flight"]["aircraft"] for offer in desk.offers()] == ["LATE"]


def test_an_airstrip_follows_its_patient_into_a_running_day(desk):
    desk.seed(0)
    desk.seed(1)
    desk.send(1, "aircraft_locked", aircraft="P1")
    strip = {"code": "G", "lat": 1, "lon": 1, "name": "Gull Lake"}
    desk.send(0, "airport_added", airport=strip)
    desk.send(0, "request_added", request=request("U", "G", "A", priority="urgent", stretchers=9))

    carried = desk.http.post(desk.path(0, "/carry-overs/U"), json={"decision": "carry"})

    assert carried.is_success, carried.text
    *_, added, booked = desk.log(1)
    assert (strip.items() <= added["airport"].items(), booked["request"]["origin"]) == (True, "G")


def test_airstrips_currency_and_phones_pass_to_the_next_days_draft(desk):
    desk.seed(0, currency="AUD")
    desk.send(0, "airport_added", airport={"code": "G", "lat": 1, "lon": 1})
    desk.send(0, "aircraft_changed", aircraft="P1", changes={"phone": "555 0100"})

    assert desk.http.post(desk.path(1, "/nightly")).is_success

    for days in (1, 2):
        draft = desk.http.get(desk.path(days, "/draft")).json()
        assert (draft["currency"], draft["aircraft"][0]["phone"]) == ("AUD", "555 0100")
        assert "G" in [airport["code"] for airport in draft["airports"]]
