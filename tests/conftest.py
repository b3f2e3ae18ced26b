"""Settings for the whole suite."""

import pytest
from hypothesis import HealthCheck, settings

from repair_service.operations.compile_cache import use_compile_cache

use_compile_cache()

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def warm_solver() -> None:
    """Compiles the kernels, so that no time limit pays for it."""
    from engine.solver import warm_up

    warm_up()
