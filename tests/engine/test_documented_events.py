"""The examples in docs/events.md are run as they stand."""

import json
import re
from pathlib import Path

import pytest

from engine.model.events import EVENT_TYPES
from tests.desk import Desk

PAGE = (Path(__file__).parents[2] / "docs" / "events.md").read_text(encoding="utf-8")
DAY, *BLOCKS = re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL)
EXAMPLES = [json.loads(line) for block in BLOCKS for line in block.splitlines()]


def test_every_type_of_event_has_an_example():
    assert {example["type"] for example in EXAMPLES} == EVENT_TYPES.keys()


@pytest.mark.usefixtures("warm_solver")
def test_the_examples_run_in_order_and_end_with_everyone_served():
    desk = Desk(json.loads(DAY))
    for example in EXAMPLES:
        assert desk.send(example).solve.status == "optimal"
    assert (desk.plan.seq, desk.plan.unserved) == (len(EXAMPLES), ())
    assert [(handover.request, handover.cause) for handover in desk.plan.handovers] == [
        ("R1", "ordered")
    ]
