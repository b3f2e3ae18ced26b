"""The limits by which a ride is judged. A later wind, airspeed or rule does not reach back."""

from engine.legs.limits import leg_limit, ride_limit_min
from engine.legs.travel import Travel
from engine.model.day import Day
from engine.state.flown.handovers import Ride
from engine.state.remaining.situation import Situation


class RideLimits:
    """Flight times are those of the ride's last takeoff, and the rules those of its landing."""

    def __init__(self, situation: Situation) -> None:
        self._state = situation.history.state
        self._travel = {id(self._state.day): situation.work.travel}

    def minutes(self, ride: Ride) -> int:
        then = self._state.day_at(ride.legs[-1].takeoff)
        flier = (aircraft for aircraft in then.aircraft if aircraft.id == ride.aircraft)
        aircraft = next(flier, self._state.fleet[ride.aircraft])
        # A routine request's limit is the stated one, which the direct leg never replaces.
        as_stated = ride.request.model_copy(update={"priority": "non_urgent"})
        return ride_limit_min(self._at_landing(ride), self._travel_on(then), aircraft, as_stated)

    def legs(self, ride: Ride) -> int:
        return leg_limit(self._at_landing(ride), ride.request)

    def _at_landing(self, ride: Ride) -> Day:
        return self._state.day_at(ride.legs[-1].landing - 1)

    def _travel_on(self, day: Day) -> Travel:
        if id(day) not in self._travel:
            # A report that came later may have brought an airport into the day.
            airports = {"airports": self._state.day.airports}
            self._travel[id(day)] = Travel(day.model_copy(update=airports))
        return self._travel[id(day)]
