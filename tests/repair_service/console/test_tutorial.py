"""docs/tutorial.md, step by step, with the sheets and figures that it prints."""

import re

import pytest
from playwright.sync_api import expect

from tests.servers import ROOT, Server

TUTORIAL = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
FLEET, TRANSFERS = re.findall(r"```csv\n(.*?)```", TUTORIAL, re.DOTALL)
[COST] = re.findall(r"CA\$[\d,]+", TUTORIAL)
[DEADLINE] = re.findall(r"a deadline of (\d\d:\d\d)", TUTORIAL)


@pytest.fixture
def empty(tmp_path):
    with Server(tmp_path) as running:
        yield running


def type_towns(console, key, *towns):
    console.page.keyboard.press(key)
    for town in towns:
        console.page.keyboard.type(town)
        console.page.keyboard.press("Tab")


def test_the_tutorial_leads_from_a_sheet_to_a_repaired_day(empty, visit):
    console = visit("", at=empty)
    page = console.page
    page.get_by_label("Time zone", exact=True).fill("America/Toronto")
    page.get_by_label("Currency", exact=True).fill("CAD")
    console.button("Save and go on").click()
    console.upload(FLEET)
    page.get_by_role("link", name="Go on to the first plan").click()
    page.get_by_role("link", name="Plan tomorrow").click()

    console.upload(TRANSFERS)
    page.get_by_label("Read Wheels up as").select_option("Pickup After")
    console.button("Remember and read again").click()
    console.button("Solve").click()
    expect(console.region("Plan")).to_contain_text(COST)
    page.get_by_role("link", name="Live").click()
    for patient in ("T1", "T2", "T3", "T4"):
        expect(console.row(patient)).to_contain_text("YQT-1")

    type_towns(console, "e", "Pickle Lake", "Thunder Bay")
    expect(console.field("Origin")).to_have_value("CYPL")
    expect(console.field("Destination")).to_have_value("CYQT")
    console.form.get_by_text("More", exact=True).click()
    console.field("Happened at").fill("0930")
    page.keyboard.press("Enter")
    expect(console.button("Send YXL-1")).to_be_focused()
    page.keyboard.press("Enter")
    expect(console.row("T4")).to_contain_text("YXL-1")
    expect(console.region("To tell")).to_contain_text("Crew of YXL-1")

    type_towns(console, "w", "Kenora")
    expect(console.button("Remove CYQK")).to_be_visible()
    console.field("Until").fill("1400")
    page.keyboard.press("Enter")
    expect(console.button("Send")).to_be_visible()
    page.keyboard.press("Enter")
    expect(console.row("T1")).to_contain_text("Unserved")
    expect(console.region("Requests")).to_contain_text(DEADLINE)
    console.button("Remedy").click()
    console.submit("Send")
    expect(console.row("T1")).to_contain_text("YQT-1")
    expect(console.region("Requests")).not_to_contain_text("Unserved")
