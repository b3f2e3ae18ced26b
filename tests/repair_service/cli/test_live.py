import json
import os
import signal
import subprocess
import sys

import pytest

from tests.servers import ROOT

CANCEL = json.dumps({"type": "request_cancelled", "request": "R1"})


@pytest.fixture(autouse=True)
def seeded(server, day, monkeypatch):
    server.seed(day)
    monkeypatch.setenv("SKYMEND_URL", server.url)
    monkeypatch.setenv("SKYMEND_TOKEN", server.token)


def test_what_one_command_sends_another_watches(skymend, date):
    command = [sys.executable, "-m", "repair_service", "watch", date, "--json"]
    with subprocess.Popen(command, cwd=ROOT, env=os.environ, stdout=subprocess.PIPE) as watcher:
        try:
            assert json.loads(watcher.stdout.readline())["seq"] == 0
            [repaired] = skymend("send", date, CANCEL, "--json").documents
            assert (repaired["seq"], repaired["cost"]["total"]) == (1, 0)
            assert repaired in map(json.loads, watcher.stdout)
        finally:
            watcher.send_signal(signal.SIGTERM)


def test_a_refused_event_exits_2_with_its_line_and_stops_the_rest(skymend, write, server, date):
    cancel = json.loads(CANCEL)
    result = skymend("send", date, write("log", cancel | {"request": "R9"}, cancel))
    assert (result.status, result.err.split(":")[0]) == (2, "log, line 1, request")
    assert server.http.get(f"/api/days/{date}/events").json() == []


def test_a_wrong_token_exits_3(skymend, date):
    result = skymend("send", date, CANCEL, "--token", "wrong")
    assert (result.status, "token" in result.err) == (3, True)


def test_send_passes_on_a_warning_about_a_far_place(skymend, date, caplog):
    event = {"type": "weather_delay", "at": "07:00", "airports": ["HSN"], "until": "09:00"}
    assert skymend("send", date, json.dumps(event), "--no-wait").status == 0
    assert "airports[0]: HSN is ZSZS" in caplog.text


def test_now_stands_for_the_day_that_the_event_concerns(skymend, date):
    cancel = json.dumps(json.loads(CANCEL) | {"id": "c", "at": f"{date}T07:00"})
    [plan] = skymend("send", "now", cancel, "--json").documents
    assert (plan["date"], plan["seq"]) == (date, 1)
    again = skymend("send", "now", cancel, "--json", "--no-wait")
    assert again.documents == [{"seq": 1, "date": date}]
    assert skymend("send", "now", cancel.replace('"c"', '"d"')).status == 2
    assert skymend("send", "now", cancel, "--token", "wrong").status == 3
