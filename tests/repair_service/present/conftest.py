import datetime as dt

import pytest


@pytest.fixture
def dates(date):
    return [str(dt.date.fromisoformat(date) + dt.timedelta(days=n)) for n in range(3)]
