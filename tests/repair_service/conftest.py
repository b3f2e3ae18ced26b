"""One real server for the whole suite. Each test has a date of its own on it."""

import datetime as dt
import itertools

import pytest
from anyio.from_thread import start_blocking_portal

from repair_service.store.opening import open_database
from tests import worlds
from tests.centre import Centre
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


@pytest.fixture(scope="session", params=["sqlite", "postgres"])
def replicas(request, tmp_path_factory):
    """Two services on one database of each kind. Only the first repairs."""
    folder = tmp_path_factory.mktemp("replicas")
    db = request.getfixturevalue("postgres").new_database() if request.param == "postgres" else None
    with start_blocking_portal() as portal:
        first, second = Centre(folder, portal, db), Centre(folder, portal, db)
        first.inbox.mkdir()
        with portal.wrap_async_context_manager(first.service.running()), second.service.database:
            yield first, second


@pytest.fixture
def desk(replicas, date):
    """The first replica at 07:00, with the tiny world's fleet as its standing fleet."""
    for replica in replicas:
        replica.today = dt.date.fromisoformat(date)
        replica.set_clock("07:00")
    assert replicas[0].http.put("/api/standing", json=worlds.day()).is_success
    return replicas[0]
