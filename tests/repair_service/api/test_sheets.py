from tests import worlds

SHEET = b"ID;Origin;Destination;Ward\nS1;A;B;3\n"


def upload(server, method, date, content):
    return server.http.request(method, f"/api/days/{date}/sheets?name=r.csv", content=content)


def ids(day):
    return [request["id"] for request in day["requests"]]


def test_reading_a_sheet_stores_nothing_and_keeps_the_bookings(server, day, date):
    server.seed(day)
    server.http.post(f"/api/days/{date}/bookings", json=worlds.request("B1"))
    read = upload(server, "POST", date, SHEET).json()
    assert (ids(read["day"]), read["parts"]) == (["S1", "B1"], ["requests"])
    assert read["warnings"][0]["field"] == "r.csv, row 1, Ward"
    assert ids(server.http.get(f"/api/days/{date}/draft").json()) == ["R1", "B1"]


def test_a_good_sheet_seeds_the_day_and_a_bad_one_changes_nothing(server, day, date):
    first = server.seed(day)
    refused = upload(server, "PUT", date, SHEET + b"S2;A;Z9;3\n")
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (
        422,
        "r.csv, row 3, Destination",
    )
    assert server.http.get(f"/api/days/{date}/plan").json() == first
    plan = upload(server, "PUT", date, SHEET).json()["plan"]
    assert plan["routes"][0]["legs"][0]["patients"] == ["S1"]


def test_the_standing_fleet_fills_the_template_and_comes_back_from_it(server, day, date):
    standing = server.http.put("/api/standing", json=day).json()
    assert standing["aircraft"][0]["start"] == "08:00"
    assert server.http.put("/api/standing", json=standing).json() == standing
    template = server.http.get("/api/template.xlsx").content
    again = server.http.put("/api/standing/sheets", content=template).json()
    assert (again["standing"]["aircraft"], again["warnings"]) == (standing["aircraft"], [])
    draft = server.http.get(f"/api/days/{date}/draft").json()
    assert draft["aircraft"][0]["start"].startswith(f"{date}T08:00")


def test_a_review_shows_a_refused_sheet_and_the_stored_mapping_mends_it(server, day, date):
    server.seed(day)
    sheet = b"From,To,Held till,Crew level\nSt Elsewhere,B,15:00,ACP\n"
    review = server.http.post(f"/api/days/{date}/sheets/review", content=sheet).json()
    assert [(c["read_as"], c["source"]) for c in review["columns"]][1:] == [
        ("Destination", "known"),
        (None, "refused"),
        ("Level of Care", "known"),
    ]
    assert [(v["typed"], v["read_as"]) for v in review["values"]] == [
        ("St Elsewhere", None),
        ("ACP", "advanced"),
    ]
    assert len(review["errors"]) == 2

    mapping = {"columns": {"requests": {"Held till": "Dropoff Before"}}}
    mapping["values"] = {"airport": {"St Elsewhere": "C"}}
    server.http.put("/api/sheet-mapping", json=mapping).raise_for_status()
    assert server.http.put("/api/sheet-mapping", json={"values": {"x": {}}}).status_code == 422
    assert server.http.get("/api/sheet-mapping").json() == mapping
    [request] = upload(server, "POST", date, sheet).json()["day"]["requests"]
    assert (request["origin"], request["dropoff_before"][11:16]) == ("C", "15:00")


def test_a_cancelled_row_that_is_also_a_booking_is_said_to_stay(server, day, date):
    server.seed(day)
    server.http.post(f"/api/days/{date}/bookings", json=worlds.request("B1"))
    read = upload(server, "POST", date, b"ID,From,To,Status\nB1,B,C,cancelled\n").json()
    assert ids(read["day"]) == ["B1"]
    assert "stays in the day" in read["warnings"][-1]["message"]


def test_a_far_place_in_a_day_a_booking_or_an_event_is_taken_with_a_warning(server, day, date):
    assert "warnings" not in server.seed(day)
    far = worlds.request("R2", "B", "HSN")
    plan = server.seed(day | {"requests": [far]})
    booking = server.http.post(f"/api/days/{date}/bookings", json=far | {"id": "R3"}).json()
    event = worlds.event("request_added", "07:00", request=far | {"id": "R4"})
    accepted = server.http.post(f"/api/days/{date}/events", json=event).json()
    assert [answer["warnings"][0]["field"] for answer in (plan, booking, accepted)] == [
        "requests[0].destination",
        "destination",
        "request.destination",
    ]
    assert [each["request"] for each in plan["unserved"]] == ["R2"]
