"""The service with a solver that a request's id can make misbehave."""

import time
from pathlib import Path

import engine
from repair_service.api.server import run
from repair_service.service import Service
from repair_service.settings import load_settings
from repair_service.solving.tasks import logged_repair


def defective(work, *_):
    raise IndexError(work.jobs)


def repair(state, standing, now, budget, ahead):
    if "RAISE" in state.requests:
        raise RuntimeError(state.requests["RAISE"])
    if "DEFECT" in state.requests:
        return logged_repair(state, standing, now, budget, ahead, solver=defective)
    if "SLOW" in state.requests:
        ahead(engine.repair(state, standing, now, budget).model_copy(update={"final": False}))
        # Its note names a file that the test makes when the proof may end.
        while not Path(state.requests["SLOW"].note).exists():
            time.sleep(0.01)
    return engine.repair(state, standing, now, budget)


if __name__ == "__main__":
    run(Service(load_settings(), repair=repair))
