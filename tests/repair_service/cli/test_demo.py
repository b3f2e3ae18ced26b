import re
import subprocess
import sys
from pathlib import Path

import httpx

from repair_service.client import Client
from tests.servers import ROOT, bearer, eventually


def test_the_sample_day_replays_to_the_end(skymend):
    assert skymend("sample").out.split() == ["day.json", "events.jsonl"]
    result = skymend("replay", "day.json", "events.jsonl", "--json")
    assert result.status == 0
    assert len(result.documents) == 1 + len(Path("events.jsonl").read_text().splitlines())


def test_sample_never_overwrites_an_edited_file(skymend):
    Path("events.jsonl").write_text("mine")
    assert skymend("sample").status == 2
    assert Path("events.jsonl").read_text() == "mine"


def alarming(plan):
    return {"overdue", "closed_airport"} <= {alarm.kind for alarm in plan.alarms} and plan


def test_the_demo_link_leads_to_a_day_under_way_with_disruptions_arriving(warm_solver):
    command = [sys.executable, "-m", "repair_service", "demo", "--port", "0", "--speed", "600"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as demo:
        try:
            links = (re.search(r"(http\S+)/#token=(\S+)&date=(\S+)", line) for line in demo.stdout)
            url, token, date = next(filter(None, links)).groups()
            crew_token = re.search(r"/crew#(\S+)", next(demo.stdout))[1]
            page = httpx.get(f"{url}/api/crew", headers=bearer(crew_token), trust_env=False)
            assert page.json()["duties"][0]["legs"]
            with Client(url, date, token) as client:
                plans = client.plans()
                plan = eventually(lambda: alarming(next(plans)), patience_s=60)
                frozen = [leg for route in plan.routes for leg in route.legs if leg.frozen]
                assert {leg.departed for leg in frozen} == {True, False}
                assert plan.to_tell
                now = httpx.get(f"{url}/api/days/{date}", headers=bearer(token), trust_env=False)
                day = now.json()["day"]
                assert day["winds"] and day["risks"]
                assert day["closures"] and all(closure["source"] for closure in day["closures"])
                assert client.send({"type": "aircraft_unavailable", "aircraft": "YQT-2"}) > 1
        finally:
            demo.terminate()
            demo.communicate()
    assert demo.returncode == 0
