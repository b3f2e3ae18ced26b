"""Looking after a running service from the command line."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from websockets import ConnectionClosed

from tests import worlds
from tests.servers import ROOT, bearer, wind


def closing_code(socket):
    with pytest.raises(ConnectionClosed) as closed:
        socket.receive("nothing")
    return closed.value.rcvd.code


def test_a_named_token_sends_under_its_name_until_revoking_closes_its_socket(
    skymend, server, day, date
):
    db = "--db", server.settings["db"]
    server.seed(day)
    token = skymend("token", "create", "night desk", "--role", "dispatcher", *db).out.strip()
    socket = server.connect(date, token)
    socket.report(wind("w"))
    assert server.http.get(f"/api/days/{date}/events").json()[0]["sender"] == "night desk"

    assert skymend("token", "revoke", "night desk", *db).status == 0

    assert closing_code(socket) == 1008
    assert server.http.get("/api/me", headers=bearer(token)).status_code == 401
    [listed] = skymend("token", "list", "--json", *db).documents
    assert next(record for record in listed if record["name"] == "night desk")["revoked_at"]
    assert "night desk" in skymend("token", "list", *db).out
    assert "Did you mean night desk?" in skymend("token", "revoke", "nite desk", *db).err


def test_watchers_of_a_running_service_follow_a_restore(skymend, server, day, date):
    db = "--db", server.settings["db"]
    seeded = server.seed(day)
    assert skymend("backup", "backup.db", *db).status == 0
    socket = server.connect(date)
    socket.report(wind("w", 50))
    windy = socket.plan(1)

    assert skymend("restore", "backup.db", "--replace", *db).status == 0

    assert socket.plan() == seeded | {"version": windy["version"] + 1}
    socket.report(wind("w", 0))
    assert socket.plan(1)["routes"] == seeded["routes"]


def test_a_purged_day_is_gone_from_a_running_service(skymend, server):
    server.seed(worlds.day(date="1999-01-01"))
    socket = server.connect("1999-01-01")
    socket.receive()

    result = skymend("purge", "--before", "1999-01-02", "--db", server.settings["db"])

    assert result.out == "Purged 1 day before 1999-01-02.\n"
    assert closing_code(socket) == 1012
    assert server.http.get("/api/days/1999-01-01/plan").status_code == 404


def test_backup_and_purge_reach_the_weather_in_a_process_that_never_ran_the_service(tmp_path):
    live, backup = tmp_path / "live.db", tmp_path / "backup.db"
    dump = ROOT / "tests/repair_service/store/databases/0005.sql"
    with closing(sqlite3.connect(live)) as file:
        file.executescript(dump.read_text(encoding="utf-8"))

    def weather_rows(path):
        with closing(sqlite3.connect(path)) as file:
            tables = ("weather_reports", "weather_proposals")
            return [len(file.execute(f"SELECT * FROM {name}").fetchall()) for name in tables]

    for command in (["backup", backup], ["purge", "--before", "2030-01-01"]):
        arguments = [sys.executable, "-m", "repair_service", *command, "--db", f"sqlite:///{live}"]
        subprocess.run(arguments, cwd=ROOT, check=True, capture_output=True)

    assert (weather_rows(backup), weather_rows(live)) == ([5, 5], [0, 0])


def test_a_mistyped_database_is_not_created_and_backed_up(skymend, tmp_path):
    result = skymend("backup", "backup.db", "--db", "sqlite:///skymnd.db")

    assert (result.status, list(tmp_path.iterdir())) == (2, [])


def test_an_archived_day_replays_to_the_plan_that_the_service_made(skymend, server, day, date):
    first_leg = server.seed(day)["routes"][0]["legs"][0]["id"]
    socket = server.connect(date)
    socket.report(worlds.event("leg_departed", "08:20", leg=first_leg))
    socket.plan(1)
    socket.report(
        {"id": "call", "type": "request_added", "request": worlds.request("R2", "C", "D")}
    )
    live = socket.plan(2)
    span = "--first", date, "--last", date

    skymend("archive", "days", *span, "--db", server.settings["db"], "--clock", "events")
    replay = skymend("replay", f"days/{date}.json", f"days/{date}.events.jsonl", "--json")

    assert [plan["seq"] for plan in replay.documents] == [0, 1, 2]
    assert replay.documents[-1]["cost"] == live["cost"]


def test_a_crews_link_is_made_listed_and_revoked_like_any_token(skymend, server):
    db = ("--db", server.settings["db"])
    assert skymend("token", "create", "both", "--aircraft", "C1", *db).status == 2
    link = bearer(skymend("token", "create", "--aircraft", "C1", *db).out.strip())

    assert server.http.get("/api/crew", headers=link).json()["aircraft"] == "C1"
    assert "crew's link" in skymend("token", "list", *db).out
    assert skymend("token", "revoke", "crew of C1", *db).status == 0
    assert server.http.get("/api/crew", headers=link).status_code == 401
