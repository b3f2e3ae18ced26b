import pytest


@pytest.fixture(autouse=True)
def _compiled(warm_solver):
    """Every test here repairs a day."""
