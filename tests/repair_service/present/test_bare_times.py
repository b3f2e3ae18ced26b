import datetime as dt

import pytest

from engine import InputError
from repair_service.present.bare_times import dated


def read(field, time, now):
    return dated({field: time}, dt.datetime.fromisoformat(now), "America/Toronto")[field]


@pytest.mark.parametrize(
    ("field", "time", "now", "meant"),
    [
        ("until", "01:00", "12T23:00", "13T01:00"),
        ("until", "24:00", "12T23:00", "13T00:00"),
        ("dropoff_before", "06:00", "12T15:00", "13T06:00"),
        ("dropoff_before", "14:30", "12T15:00", "12T14:30"),
        ("pickup_after", "08:00", "12T15:00", "12T08:00"),
        ("pickup_after", "08:00", "12T21:00", "13T08:00"),
        ("pickup_after", "23:50", "13T00:30", "12T23:50"),
        ("pickup_after", "14:00", "13T00:30", "13T14:00"),
        ("at", "19:00", "13T00:30", "12T19:00"),
    ],
)
def test_a_bare_time_is_its_sensible_occurrence(field, time, now, meant):
    assert read(field, time, f"2027-01-{now}-05:00") == f"2027-01-{meant}:00-05:00"


def test_only_a_time_that_falls_in_the_skipped_hour_is_refused():
    assert read("until", "02:30", "2027-03-14T23:00-04:00") == "2027-03-15T02:30:00-04:00"
    with pytest.raises(InputError, match=r"until: .* the clocks skip it"):
        read("until", "02:30", "2027-03-13T23:00-05:00")
