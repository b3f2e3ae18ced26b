"""The store's tests run on both databases."""

import pytest

from repair_service.store.opening import open_database


@pytest.fixture(params=["sqlite", "postgres"])
def url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'skymend.db'}"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def database(url):
    with open_database(url) as opened:
        yield opened
