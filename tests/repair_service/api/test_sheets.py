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
