"""Small synthetic days on which an optimiser can be exact and still wrong for the patient."""

import pytest

from tests.desk import Desk
from tests.reading import legs, unserved
from tests.worlds import sample_day, sample_events

pytestmark = pytest.mark.usefixtures("warm_solver")

JUST_IN_TIME = {"rules": {"departures": "just_in_time"}}


def planned(name, **changes):
    return Desk(sample_day(f"cases/{name}") | changes).plan


def replayed(name):
    desk = Desk(sample_day(f"cases/{name}"))
    return [desk.send(event) for event in sample_events(f"cases/{name}")][-1]


def ride(plan, patient):
    on_board = [leg for leg in legs(plan, "A") if patient in leg.patients]
    return f"{on_board[0].takeoff:%H:%M}", f"{on_board[-1].landing:%H:%M}"


def test_the_patient_who_has_waited_longest_keeps_the_only_flight():
    assert unserved(replayed("longest-waiting-dropped")) == ["NEW"]


def test_an_emergent_patient_who_has_waited_since_yesterday_is_flown():
    assert ride(planned("emergent-too-costly"), "E1")[1] == "21:34"


def test_an_urgent_deadline_is_met_when_that_costs_next_to_nothing():
    plan = planned("urgent-deadline-ignored")

    assert (ride(plan, "U1")[1], ride(plan, "U2")[1], plan.alerts) == ("09:02", "11:53", ())


def test_a_forced_leg_takes_a_waiting_patient_for_whom_it_has_room():
    plan = replayed("forced-leg-leaves-patient")

    assert ride(plan, "R1")[1] == ride(plan, "R2")[1] == "09:56"


def test_a_diversion_that_is_stood_down_does_not_erase_the_disinfection():
    assert ride(replayed("disinfection-lost-after-diversion"), "R2")[0] == "10:17"


def test_free_flying_is_still_not_wasted():
    plan = planned("zero-rates-extra-trip")

    assert (f"{legs(plan, 'A')[-1].landing:%H:%M}", plan.solve.status) == ("10:34", "optimal")


def test_just_in_time_an_aircraft_waits_at_its_base():
    assert planned("leaves-hours-early", **JUST_IN_TIME).cost.total == pytest.approx(3720)


def test_just_in_time_a_patient_waits_in_hospital_and_not_on_board():
    plan = planned("patient-waits-on-board", **JUST_IN_TIME)

    assert (ride(plan, "R1")[0], plan.cost.total) == ("10:41", pytest.approx(4110))
