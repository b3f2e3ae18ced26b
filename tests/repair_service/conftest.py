"""One real server for the whole suite. Each test has a date of its own on it."""

import datetime as dt
import itertools

import pytest

from repair_service.store.opening import open_database
from tests import worlds
from tests.postgres import Postgres, programs
from tests.servers import Server, require

_winter_dates = (
    dt.date(year, 3, 1) - dt.timedelta(weeks=weeks)
    for year in itertools.count(2100, -1)
    for weeks in range(1, 12)
)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), stall_timeout_s=1) as running:
        yield running


@pytest.fixture
def date():
    """A date that no other test uses, nor the days around it. Times as HH:MM move with it.

    Each is earlier than the last, since a day inherits from the days before it.
    """
    return str(next(_winter_dates))


@pytest.fixture
def day(date):
    """The tiny world's default day, on that date."""
    return worlds.day(date=date)


@pytest.fixture(scope="session")
def postgres():
    require(programs(), "PostgreSQL")
    with Postgres() as running:
        yield running


@pytest.fixture(params=["sqlite", "postgres"])
def url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'skymend.db'}"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def database(url):
    with open_database(url) as opened:
        yield opened
