from statistics import stdev

import pytest

from simulations.reporting.intervals import Estimate, estimate, saving_pct


@pytest.mark.parametrize(("days", "t"), [(2, 12.706), (3, 4.303), (10, 2.262), (50, 2.010)])
def test_the_margin_agrees_with_the_printed_table_of_students_t(days, t):
    values = range(days)
    assert estimate(values).margin == pytest.approx(t * stdev(values) / days**0.5, rel=3e-4)


def test_one_day_has_no_interval_and_no_day_has_no_mean():
    assert (estimate([3]), estimate([])) == (Estimate(3, None), Estimate(None, None))
    assert (estimate([-3000]).text(0), estimate([]).text(0)) == ("−3,000", "–")


def test_a_saving_is_paired_so_that_the_size_of_a_day_adds_no_doubt():
    saving = saving_pct([9, 900, 45], [10, 1000, 50])
    assert (saving.mean, saving.margin) == pytest.approx((10, 0), abs=1e-9)
