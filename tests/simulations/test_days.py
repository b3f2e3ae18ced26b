from statistics import fmean, stdev

import pytest

from engine import parse_day
from simulations.days import generate_day


def test_a_seed_and_a_number_fix_the_day():
    assert generate_day(3, 5) == generate_day(3, 5)
    assert generate_day(3, 5).requests != generate_day(4, 5).requests
    assert generate_day(3, 5).date != generate_day(3, 6).date


def test_the_number_of_requests_varies_as_in_the_paper():
    counts = [len(generate_day(1, number, aircraft=1).requests) for number in range(400)]
    assert fmean(counts) == pytest.approx(16.8, abs=0.8)
    assert stdev(counts) == pytest.approx(5.4, abs=0.6)


def test_a_day_of_any_stated_size_can_be_written_and_read_again():
    day = generate_day(1, requests=300, aircraft=100)
    assert (len(day.requests), len(day.aircraft)) == (300, 100)
    assert parse_day(day.model_dump(mode="json")) == day


def test_a_day_without_windows_has_the_same_patients():
    peak, dense = (generate_day(1, requests=30, windows=windows) for windows in (True, False))
    assert len({(r.pickup_after, r.dropoff_before) for r in peak.requests}) > 5
    assert len({(r.pickup_after, r.dropoff_before) for r in dense.requests}) == 1
    assert [r.origin for r in peak.requests] == [r.origin for r in dense.requests]
