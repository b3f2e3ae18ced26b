"""Known outages and breaks: a sortie, from the base and back to it empty, may overlap none."""

from engine.solver.kernel.jit import Flag, Whole, inlined
from engine.solver.kernel.problem import NEVER, ProblemData
from engine.solver.kernel.schedule import Schedule


@inlined
def next_detours(detours: Whole, most: Whole) -> Whole:
    """The next set of pickups, as bits, with no more than `most` members."""
    detours += 1
    while True:
        members, rest = 0, detours
        while rest:
            members, rest = members + 1, rest & (rest - 1)
        if members <= most:
            return detours
        detours += detours & -detours


@inlined
def hold_sorties(
    problem: ProblemData, vehicle_type: Whole, ends_away: Flag, schedule: Schedule
) -> Whole:
    """Put the first sortie that overlaps an outage after it, and give the stop that it leaves.

    That is the last stop if none overlaps, and -1 if one does that is already under way.
    """
    stops, last = schedule.stops, schedule.totals[0].last_stop
    first = 0
    for stop in range(1, last + 1):
        if stops[stop].at_rest or stop == last:
            left = stops[first].takeoff if stops[first].at_rest else -NEVER
            back = NEVER if ends_away and stop == last else stops[stop].landing
            for index in range(problem.vehicle_types[vehicle_type].outages):
                outage = problem.outages[vehicle_type, index]
                if left < outage.end and back > outage.start:
                    stops[first].leave_after = max(stops[first].leave_after, outage.end)
                    return first if stops[first].at_rest else -1
            first = stop
    return last


@inlined
def fix_outage_stops(problem: ProblemData, vehicle_type: Whole, schedule: Schedule) -> bool:
    """Fix each landing that comes before an outage. False if a detour was made for none."""
    needed = True
    for index in range(1, schedule.totals[0].last_stop):
        stop, sits_one_out = schedule.stops[index], False
        for number in range(problem.vehicle_types[vehicle_type].outages):
            outage = problem.outages[vehicle_type, number]
            sits_one_out |= stop.landing <= outage.start and outage.end <= stop.takeoff
        stop.fixed |= sits_one_out
        needed &= sits_one_out or not stop.detour
    return bool(needed)
