"""Whatever happens, in whatever order, the dispatcher has a plan that can be trusted.

For a long run: SKYMEND_TEST_DAYS=600 pytest -s tests/engine/test_any_day.py
"""

import os
from collections import Counter
from copy import copy
from functools import reduce
from itertools import pairwise

from hypothesis import Phase, note, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from engine import InputError, LoggedEvent, Plan, apply, check_plan, open_day, parse_day
from engine.model.events import EVENT_TYPES
from tests.desk import Desk
from tests.random_days import Dice
from tests.random_events import REPORTS, random_event

DAYS = int(os.environ.get("SKYMEND_TEST_DAYS", "10"))
KINDS = [*EVENT_TYPES, *REPORTS * 2, "request_added", "patient_set_down", "event_retracted"]
KINDS += ["patient_set_down", "request_carried_over", "leg_estimated", "told", "alarm_acknowledged"]


def test_no_sequence_of_events_spoils_the_plan(warm_solver):
    admitted = Counter()
    # A day is drawn from one seed, so shrinking a failure takes minutes and gains little.
    plain = settings(max_examples=DAYS, stateful_step_count=30, phases=[Phase.generate])
    run_state_machine_as_test(lambda: AnyDay(admitted), settings=plain)

    print(f"{admitted.total()} events admitted: {dict(admitted)}")
    assert admitted.keys() == EVENT_TYPES.keys()


class AnyDay(RuleBasedStateMachine):
    def __init__(self, admitted):
        super().__init__()
        self.admitted = admitted
        self.desk = None

    @initialize(random=st.randoms(use_true_random=True), real_clock=st.booleans())
    def seed(self, random, real_clock):
        self.dice, self.now = Dice(random), 470
        document = self.dice.day(most_requests=6)
        note(document)
        self.calendar = parse_day(document).calendar
        hedges = self.dice.hedges(document) if self.dice.chance(20) else ()
        note(hedges)
        self.desk = Desk(document, self.moment() if real_clock else None, hedges)
        self.named_legs = {}
        self.examine()

    @rule(wait_min=st.sampled_from([0, 5, 20, 40, 70]), batch=st.sampled_from([1, 1, 1, 3]))
    def things_happen(self, wait_min, batch):
        """The events of a batch arrive during a solve, and share the next repair."""
        for _ in range(batch):
            self.now += wait_min
            self.desk.now = self.desk.now and self.moment()
            event = random_event(self.dice.pick(KINDS), self.dice, self.desk, self.now)
            try:
                self.desk.log(event)
            except InputError as refusal:
                assert all(problem.message for problem in refusal.problems)
            else:
                note(event)
                self.admitted[event["type"]] += 1
        self.desk.send()
        self.examine()

    def teardown(self):
        if self.desk:
            state = self.desk.state
            stored = (logged.model_dump_json() for logged in state.log.values())
            log = map(LoggedEvent.model_validate_json, stored)
            assert reduce(apply, log, open_day(state.seeded, state.real_clock)) == state

    def moment(self):
        return self.calendar.moment(self.calendar.midnight + self.now)

    def examine(self):
        desk = self.desk
        standing = desk.plans[-2] if len(desk.plans) > 1 else None
        stored = Plan.model_validate_json(desk.plan.model_dump_json())
        assert stored == desk.plan
        assert check_plan(desk.state, stored, standing) == []
        assert desk.plan.solve.status == "optimal"
        every_patient_is_in_one_place(desk)
        open_legs_keep_their_ids(desk.plan, self.named_legs)
        every_remedy_works(desk)
        an_empty_event_changes_nothing(desk)


def every_patient_is_in_one_place(desk):
    plan = desk.plan
    unserved = Counter(entry.request for entry in plan.unserved)
    set_down = {(handover.request, handover.leg) for handover in plan.handovers}
    for id, request in desk.state.requests.items():
        legs = [leg for route in plan.routes for leg in route.legs if id in leg.patients]
        legs.sort(key=lambda leg: (not leg.frozen, leg.takeoff))
        for before, leg in pairwise(legs):
            assert leg.frozen or (leg.from_ == before.to and leg.takeoff >= before.landing)
        waits = not legs or (id, legs[-1].id) in set_down
        assert unserved[id] == waits
        assert waits or legs[-1].to == request.destination


def open_legs_keep_their_ids(plan, named_legs):
    for route in plan.routes:
        for leg in route.legs:
            if not leg.frozen:
                content = route.aircraft, leg.from_, leg.to, leg.patients
                assert named_legs.setdefault(leg.id, content) == content


def every_remedy_works(desk):
    for entry in desk.plan.unserved:
        assert entry.reason != "unserved", entry.message
        if entry.remedy:
            assert entry.request not in {left.request for left in desk.after(entry.remedy).unserved}


def an_empty_event_changes_nothing(desk):
    """Not even the clock moves: the event happens at the plan's own minute."""
    plan, rules = desk.plan, desk.state.day.rules
    # Where bumping is the cheaper, one repair rightly drops a request that the next moves for free.
    if rules.bump_cost >= rules.change_cost:
        event = {
            "id": "empty",
            "type": "rules_changed",
            "changes": {},
            "at": plan.as_of.isoformat(),
        }
        again = copy(desk).send(event)
        assert (again.routes, again.handovers, again.cost) == (
            plan.routes,
            plan.handovers,
            plan.cost,
        )
        assert again.changes.summary == "No route changed."
