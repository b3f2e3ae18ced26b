"""A cut-down day solved by VROOM, at its most thorough level."""

import time

import vroom  # type: ignore[import-untyped]

from engine import Budget, Day
from simulations.bench.cut_down import Answer, shipments, vehicles

EXPLORATION_LEVEL = 5


def solve(day: Day, budget: Budget) -> Answer:
    """VROOM stops by itself, so it takes the budget's threads and not its time limit."""
    problem = vroom.Input()
    for number, vehicle in enumerate(vehicles(day)):
        profile = str(number)
        problem.set_durations_matrix(profile, vehicle.minutes)
        problem.set_costs_matrix(profile, vehicle.costs)
        problem.add_vehicle(
            vroom.Vehicle(
                number,
                start=vehicle.base,
                end=vehicle.base,
                profile=profile,
                capacity=[vehicle.stretchers],
                skills=set(range(vehicle.care + 1)),
                time_window=vroom.TimeWindow(vehicle.opens, vehicle.closes),
                max_tasks=2 * day.rules.max_requests_per_aircraft,
            )
        )
    for number, shipment in enumerate(shipments(day)):
        window = [vroom.TimeWindow(shipment.opens, shipment.closes)]
        problem.add_shipment(
            vroom.ShipmentStep(2 * number, location=shipment.origin, time_windows=window),
            vroom.ShipmentStep(2 * number + 1, location=shipment.destination, time_windows=window),
            amount=vroom.Amount([shipment.stretchers]),
            skills={shipment.care},
        )
    began = time.perf_counter()
    solution = problem.solve(EXPLORATION_LEVEL, nb_threads=budget.threads)
    seconds = time.perf_counter() - began
    steps = solution.routes
    orders: dict[int, list[int]] = {}
    for step in steps[steps["type"].isin(["pickup", "delivery"])].itertuples():
        orders.setdefault(int(step.vehicle_id), []).append(int(step.id))
    return Answer(seconds, orders)
