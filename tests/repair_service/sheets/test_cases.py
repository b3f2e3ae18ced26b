"""Invented sheets that version 0.1 misread or refused."""

from pathlib import Path

import pytest

from repair_service.sheets.reader import SourceFile
from tests.desk_sheets.outcomes import DAY, Outcome, fleet, plane, reads, refused, trip

CASES = Path(__file__).with_name("cases")
RED_LAKE, DRYDEN, SIOUX = "CYRL CYQT", "CYHD CYQT", "CYXL CYQT"
SECOND = {"level_of_care": "advanced", "stretchers": 1, "escort_capacity": (2,), "airspeed_kt": 230}
SECOND |= {"fuel_cost_per_hour": 712, "charter_cost_per_hour": 2400}
SECOND |= {"advanced_charter_cost_per_hour": 2900, "detention_cost_per_hour": 350}
STANDING = [plane("YQT-1", "CYQT", "07:00"), plane("YXL-1", "CYXL", "08:30", **SECOND)]

# fmt: off
OUTCOMES = {
    "standing-fleet.csv": fleet(*STANDING),
    "struck-row.xlsx": refused("row 3: is struck through"),
    "hidden-row.xlsx": refused("row 3: is hidden"),
    "fleet-aog.csv": refused('Status is "AOG"'),
    "template-examples.xlsx": reads(
        aircraft=STANDING,
        warns=[f"{id} is left out" for id in ("R01", "R02", "R03", "YQT-1", "YQT-2", "YQT-3")]),
    "desk-columns.csv": reads(
        trip(RED_LAKE, "08:00", "13:00", level_of_care="critical", priority="emergent")),
    "two-header-rows.csv": reads(trip(RED_LAKE, "08:00", "14:00", pickup_before="10:00")),
    "requests-tab-ignored.xlsx": reads(trip(RED_LAKE), aircraft=[plane("C-GABC", "CYQT", "07:00")]),
    "hidden-tab-wins.xlsx": refused("sheet Today and sheet Old (hidden)"),
    "local-heading.csv": refused("Dropoff Before (local)", "CYQK (Kenora), whose time is in doubt"),
    "kenora.csv": reads(trip("CYQK CYQT", "08:00"), warns=("CYQK", "an hour behind the day")),
    "zulu-number-format.xlsx": reads(trip(RED_LAKE, "09:30"), trip("CYRL CYQK", "09:30")),
    "utc-heading.csv": reads(trip(RED_LAKE, "09:30", "15:00")),
    "no-pm.csv": reads(
        trip(RED_LAKE, "09:00"), trip(DRYDEN, "11:30"), trip(SIOUX, "01:30"),
        warns=("row 4, Pickup After: 1:30 is before any aircraft starts", "13:30 or 01:30")),
    "max-time-2.csv": refused("row 2, Maximum Time", "write 120 or 2:00"),
    "2-in-hmm-cell.xlsx": refused("row 2, Maximum Time", "write 120 or 2:00"),
    "150-in-hmm-cell.xlsx": reads(trip(RED_LAKE, max_time_min=150)),
    "duty-12-hours.xlsx": Outcome(settings={"max_duty_min": 720, "speed_kt": 32}),
    "kmh-heading.csv": fleet(plane("C-GABC", "CYQT", "07:00")),
    "Transfers Mar 20 2027.csv": refused("its name says 2027-03-20"),
    "week.csv": reads(trip(RED_LAKE, "08:00"), warns=("2 rows are for other dates",)),
    "far-airports.csv": refused("Zhoushan, CN), 5,667 nm", "Tuba City, US), 1,192 nm", "Kenema"),
    "ditto-marks.csv": reads(*(trip(each, note="oxygen") for each in (RED_LAKE, DRYDEN, SIOUX))),
    "pcp-acp-ccp.csv": reads(
        trip(RED_LAKE), trip(DRYDEN, level_of_care="advanced"),
        trip(SIOUX, level_of_care="critical")),
    "sending-receiving.csv": reads(trip(RED_LAKE)),
    "town-names.csv": reads(trip(SIOUX), trip("CYXL CYQK")),
    "times.csv": reads(
        trip(RED_LAKE), trip(DRYDEN, "09:30"), trip("CYQK CYQT", "15:30"), trip(SIOUX, "14:30"),
        trip("CYXL CYRL", "08:00", pickup_before="10:00")),
    "french.csv": reads(
        trip(RED_LAKE, "08:00", "14:30", level_of_care="advanced", escorts=1, infectious=True)),
    "notes-under.csv": reads(trip(RED_LAKE, "08:00"), warns=("row 4: is a note", "row 5: is a")),
    "section-rows.csv": reads(trip(RED_LAKE, "08:00"), trip(DRYDEN, "14:00")),
    "merged-header.xlsx": reads(trip(RED_LAKE, "08:00", pickup_before="10:00")),
    "archive-tab.xlsx": reads(trip(RED_LAKE, "08:00"), warns=("sheet Archive 2026",)),
    "800-in-time-cell.xlsx": reads(trip(RED_LAKE, "08:00", "14:30")),
    "1904-2400.xlsx": reads(trip(RED_LAKE, "08:00", "00:00+1", max_time_min=150)),
    "fraction-of-a-second.ods": reads(
        *(trip(RED_LAKE, "08:00", deadline) for deadline in ("14:29", "13:00", "12:19"))),
    "never-calculated.xlsx": refused("row 2, Pickup After", "row 2, Infectious", "no result"),
    "strict-open-xml.xlsx": reads(
        trip(RED_LAKE, "08:00", "00:00+1"), trip(RED_LAKE, "08:00", "01:30+1")),
    "code-without-its-c.csv": refused("CSH4 (Lebel-sur-Quevillon)", "CYLS (Barrie-Orillia)"),
}
# fmt: on


def read(name, base):
    return SourceFile(name, (CASES / name).read_bytes()).read(base)


@pytest.mark.parametrize("name", sorted(path.name for path in CASES.iterdir()))
def test_a_sheet_is_read_rightly_or_refused_by_name(name):
    standing = read("standing-fleet.csv", DAY).day.model_dump()
    verdict, account = OUTCOMES[name].verdict(lambda: read(name, standing))
    assert verdict == "right", account
