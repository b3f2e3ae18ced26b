"""A cut-down day solved by the OR-Tools routing solver, with guided local search."""

import time
from collections.abc import Sequence
from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2  # type: ignore[import-untyped]

from engine import Budget, Day
from simulations.bench.cut_down import Answer, Shipment, Vehicle, shipments, vehicles

_NOT_SERVED = -1


def solve(day: Day, budget: Budget) -> Answer:
    """The search has one thread, and runs until the time limit."""
    fleet, loads = list(vehicles(day)), list(shipments(day))
    # The tasks come first among the nodes, so that a task's number is its node's.
    places = [place for load in loads for place in (load.origin, load.destination)]
    bases = list(range(len(places), len(places) + len(fleet)))
    places += [vehicle.base for vehicle in fleet]
    nodes = pywrapcp.RoutingIndexManager(len(places), len(fleet), bases, bases)
    model = pywrapcp.RoutingModel(nodes)
    _add_fleet(model, fleet, places)
    _add_loads(model, nodes, fleet, loads, day)

    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = (
        routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    )
    parameters.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    parameters.time_limit.FromMilliseconds(round(1000 * budget.seconds))
    began = time.perf_counter()
    assignment = model.SolveWithParameters(parameters)
    seconds = time.perf_counter() - began
    orders: dict[int, list[int]] = {}
    for vehicle in range(len(fleet)) if assignment else ():
        index = model.Start(vehicle)
        while not model.IsEnd(index := assignment.Value(model.NextVar(index))):
            orders.setdefault(vehicle, []).append(nodes.IndexToNode(index))
    return Answer(seconds, orders)


def _add_fleet(model: Any, fleet: Sequence[Vehicle], places: list[int]) -> None:
    # Matrices, since a Python callback would slow every move of the search.
    between = np.ix_(places, places)
    minutes = [model.RegisterTransitMatrix(v.minutes[between].tolist()) for v in fleet]
    horizon = max(vehicle.closes for vehicle in fleet)
    model.AddDimensionWithVehicleTransits(minutes, horizon, horizon, False, "clock")
    clock = model.GetDimensionOrDie("clock")
    for number, vehicle in enumerate(fleet):
        costs = model.RegisterTransitMatrix(vehicle.costs[between].tolist())
        model.SetArcCostEvaluatorOfVehicle(costs, number)
        clock.CumulVar(model.Start(number)).SetMin(vehicle.opens)
        clock.CumulVar(model.End(number)).SetMax(vehicle.closes)


def _add_loads(
    model: Any, nodes: Any, fleet: Sequence[Vehicle], loads: Sequence[Shipment], day: Day
) -> None:
    at_bases = [0] * len(fleet)
    boarding = [sign * load.stretchers for load in loads for sign in (1, -1)] + at_bases
    stretchers = [vehicle.stretchers for vehicle in fleet]
    model.AddDimensionWithVehicleCapacity(
        model.RegisterUnaryTransitVector(boarding), 0, stretchers, True, "stretchers"
    )
    most_tasks = 2 * day.rules.max_requests_per_aircraft
    model.AddVectorDimension([1, 1] * len(loads) + at_bases, most_tasks, True, "tasks")
    clock, tasks = model.GetDimensionOrDie("clock"), model.GetDimensionOrDie("tasks")
    for number, load in enumerate(loads):
        pickup, dropoff = nodes.NodeToIndex(2 * number), nodes.NodeToIndex(2 * number + 1)
        model.AddPickupAndDelivery(pickup, dropoff)
        model.solver().Add(model.VehicleVar(pickup) == model.VehicleVar(dropoff))
        model.solver().Add(tasks.CumulVar(pickup) <= tasks.CumulVar(dropoff))
        capable = [n for n, vehicle in enumerate(fleet) if vehicle.care >= load.care]
        for task in (pickup, dropoff):
            clock.CumulVar(task).SetRange(load.opens, load.closes)
            model.VehicleVar(task).SetValues([_NOT_SERVED, *capable])
            model.AddDisjunction([task], round(60 * day.rules.unserved_cost.non_urgent / 2))
