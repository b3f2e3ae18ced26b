"""Release 0.1.0's client fails on a plan that holds a remedy with any type or field new to it."""

import json
from pathlib import Path

import pytest

from repair_service.live import remedies
from tests.releases.surface import _schema

RELEASED = json.loads(Path(__file__).with_name("0.1.0.json").read_text())
KNOWN = json.loads(Path(remedies.__file__).with_name("first_release_events.json").read_text())


def test_the_events_that_the_service_takes_as_readable_are_those_that_were_recorded():
    def facts(members, suffix=""):
        return {
            name: ([t.removesuffix(suffix) for t in member["types"]], member.get("limits"))
            for name, member in members
        }

    events = {each["$ref"].rpartition("/")[2] for each in KNOWN["oneOf"]}
    assert events | {"null"} == set(RELEASED["schema Unserved"][".remedy"]["types"])
    for name, schema in KNOWN["$defs"].items():
        recorded = RELEASED[f"schema {name}-Input"].items()
        assert facts(_schema("", schema, "in")) == facts(recorded, "-Input")
        assert schema["additionalProperties"] is False


@pytest.mark.parametrize(
    ("type", "fields", "readable"),
    [
        ("request_unpinned", {"request": "R"}, True),
        ("rules_changed", {"changes": {"unserved_cost": {"urgent": 1.0}}}, True),
        ("request_changed", {"request": "R", "changes": {"stretchers": 1}}, True),
        ("request_changed", {"request": "R", "changes": {"stretchers": 0}}, False),
        ("rules_changed", {"changes": {"grace_min": 5}}, False),
        ("aircraft_unavailable", {"aircraft": "P", "from": None, "until": None}, False),
        ("told", {"version": 1}, False),
    ],
)
@pytest.mark.parametrize("place", ["unserved", "alerts"])
def test_only_what_the_release_would_refuse_is_moved(place, type, fields, readable):
    remedy = {"id": "r", "type": type, "at": None, **fields}
    plan = {"unserved": [], "alerts": []} | {place: [{"remedy": remedy}, {"remedy": None}]}

    sent = json.loads(remedies.for_first_release(json.dumps(plan)))

    moved = plan | {place: [{"remedy": None, "newer_remedy": remedy}, {"remedy": None}]}
    assert sent == (plan if readable else moved)
