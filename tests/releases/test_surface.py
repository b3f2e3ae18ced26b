"""A program written against any release keeps working. Never edit a release's record."""

import copy
import json
from pathlib import Path

import pytest

from tests.releases.compatibility import breaks
from tests.releases.surface import surface

RELEASES = Path(__file__).parent
FIRST = json.loads((RELEASES / "0.1.0.json").read_text())


@pytest.mark.parametrize("record", sorted(RELEASES.glob("*.json")), ids=lambda path: path.stem)
def test_nothing_that_was_released_is_broken(record):
    assert list(breaks(json.loads(record.read_text()), surface())) == []


def changed(owner, member, **facts):
    """What would break if the first release's member had these facts, or were added with them."""
    later = copy.deepcopy(FIRST)
    later[owner][member] = later[owner].get(member, {}) | facts
    return list(breaks(FIRST, later))


def types(owner, member):
    return FIRST[owner][member]["types"]


@pytest.mark.parametrize(
    ("owner", "member"),
    [
        ("engine.repair", "budget"),
        ("engine.DayState", "requests"),
        ("engine.Plan", ".routes.legs.takeoff"),
        ("repair_service.client.Client.send", "event"),
        ("skymend plan", "--json"),
        ("skymend token create", "--role"),
        ("GET /api/days/{date}/events", "query after"),
        ("schema Offer", ".reason"),
        ("settings", ".inbox"),
    ],
)
def test_a_removal_or_a_new_name_is_a_break(owner, member):
    later = copy.deepcopy(FIRST)
    later[owner]["renamed"] = later[owner].pop(member)
    assert f"{owner}, {member}: is gone" in breaks(FIRST, later)
    del later[owner]
    assert list(breaks(FIRST, later)) == [f"{owner}: is gone"]


@pytest.mark.parametrize(
    ("owner", "member", "facts", "cause"),
    [
        ("skymend plan", "--crew", {"flow": "in", "required": True}, "is new and required"),
        ("schema Request-Input", ".age", {"flow": "in", "required": True}, "is new and required"),
        ("schema Request-Input", ".note", {"required": True}, "is now required"),
        ("schema Request-Input", ".priority", {"types": ["=urgent"]}, "no longer takes =emergent"),
        ("schema Request-Input", ".escorts", {"limits": {"maximum": 1}}, "its maximum"),
        ("skymend plan", "--time-limit", {"default": "5"}, "its default"),
        ("engine.repair", "budget", {"position": 1}, "its position"),
        ("schema Plan", ".version", {"types": ["string"]}, "may now be string"),
        ("schema Plan", ".version", {"required": False}, "may now be missing"),
        ("schema Leg", ".kind", {"types": [*types("schema Leg", ".kind"), "=ferry"]}, "=ferry"),
    ],
)
def test_a_change_that_an_old_program_would_notice_is_a_break(owner, member, facts, cause):
    assert cause in " ".join(changed(owner, member, **facts))


@pytest.mark.parametrize(
    ("owner", "member", "facts"),
    [
        ("skymend plan", "--crew", {"flow": "in"}),
        ("schema Plan", ".crews", {"flow": "out", "required": True}),
        ("schema Request-Input", ".origin", {"required": False, "default": "CYQT"}),
        ("schema Request-Input", ".escorts", {"types": ["number"], "limits": {"maximum": 9999}}),
        ("skymend serve", "--clock", {"types": [*types("skymend serve", "--clock"), "=fast"]}),
        ("schema LogEntry", "", {"types": [*types("schema LogEntry", ""), "ToldEntry"]}),
    ],
)
def test_an_addition_is_no_break(owner, member, facts):
    assert changed(owner, member, **facts) == []


def test_a_new_route_is_no_break():
    route = {"query at": {"flow": "in", "required": True}}
    assert list(breaks(FIRST, FIRST | {"GET /api/now": route})) == []
