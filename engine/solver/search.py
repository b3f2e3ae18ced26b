"""The method: a quick plan, a bound, the columns that could beat the plan, and the choice."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.solver.columns import Columns
from engine.solver.cuts import violated_cuts
from engine.solver.enumerator import UNLIMITED, Enumerator
from engine.solver.heuristic import Heuristic
from engine.solver.kernel.jit import Steps
from engine.solver.kernel.problem import Problem
from engine.solver.partition import Partition
from engine.solver.relaxation import Certificate, Duals, Relaxation
from engine.solver.selection import select_columns
from engine.solver.workers import Workers
from engine.work import Budget

import os


def P(name, default):
    return type(default)(os.environ.get(name, default))


TRACE = P("TRACE", 0)

TOLERANCE = 1e-3
END = 0.95


@dataclass(frozen=True)
class Outcome:
    routes: list[Steps]
    unserved: list[int]
    objective: float
    bound: float
    proven: bool
    columns: int


def search(problem, standing, budget, ahead=None):
    run = None
    with Workers(budget, ahead and (lambda: ahead(run.outcome()))) as workers:
        run = _Search(problem, standing, workers)
        run.budget = budget
        run.run()
        return run.outcome()


class _Search:
    def __init__(self, problem, standing, workers):
        self.problem, self.workers, self.standing = problem, workers, standing
        self.enumerator = Enumerator(problem, workers)
        self.heuristic = Heuristic(
            problem, [self.enumerator.idle_steps(c) for c in range(len(problem.crews))]
        )
        self.partition = Partition.of(problem, self.heuristic.idle_cost)
        self.plan = self.heuristic.mend(standing)
        self.objective = self.partition.objective(self.plan)
        self.bound = 0.0
        self.columns = len(self.plan)
        if not problem.offers["allowed"][:, : problem.jobs].any():
            self.bound = self.objective

    def log(self, *a):
        if TRACE:
            print(
                f"{self.budget.elapsed * 1000:7.1f} ub {self.objective:.2f} lb {self.bound:.2f}", *a
            )

    @property
    def proven(self):
        return self.objective - self.bound <= 2 * TOLERANCE

    def outcome(self):
        routes = self.heuristic.routes(self.plan)
        crews = np.repeat(
            np.arange(len(self.problem.crews)), self.problem.crews["aircraft"]
        ).tolist()
        for aircraft, (crew, kept) in enumerate(zip(crews, self.standing)):
            route = routes[aircraft]
            if (
                len(kept)
                and set(kept[kept >= 0]) == set(route[route >= 0])
                and self.heuristic.cost(crew, kept) <= self.heuristic.cost(crew, route) + 1e-6
            ):
                routes[aircraft] = kept
        return Outcome(
            routes,
            self.partition.unserved(self.plan).tolist(),
            self.objective,
            self.objective if self.proven else self.bound,
            self.proven,
            self.columns,
        )

    def offer(self, plan):
        if (
            plan is not None
            and (objective := self.partition.objective(plan)) < self.objective - TOLERANCE / 2
        ):
            self.plan, self.objective = plan, objective

    def anneal(self, rounds, heat, until):
        halt = self.workers.halt
        plans = self.workers.map(
            lambda _, seed: self.heuristic.improve(self.plan, rounds, heat, seed, halt),
            [1, 2],
            until,
        )
        for plan in plans:
            self.offer(plan)
        return plans

    def run(self):
        if self.proven:
            return
        self.log("mended")
        plans = self.anneal(P("ROUNDS", 20) * self.problem.jobs, P("HEAT", 0.1), 0.2)
        self.log("annealed")
        if not self.enumerator.prepare(0.5):
            return
        self.log(
            "graphs",
            sum(len(m.graph.arcs) for m in self.enumerator._maps),
            self.enumerator._maps[0].shift,
        )
        lp = Relaxation(self.partition)
        lp.add(Columns.join([self.plan, *plans]))
        root = self.generate(lp)
        self.columns = len(lp.columns)
        reach = P("REACH", 0.01) * lp.columns.cost @ lp.shares
        while root and not self.proven and self.workers.seconds_until(END):
            reach = min(reach, self.objective - root.bound)
            found = self.enumerator.find(
                root.duals.jobs,
                root.zero + reach + 1e-6,
                self.heuristic.idle_cost,
                P("CAP", 20000),
                UNLIMITED,
                0.8,
            )
            covered = root.bound + (found.complete_below - root.zero).min()
            pool = Columns.join([found.columns, lp.columns]).distinct()
            self.columns = max(self.columns, len(pool))
            self.log("enumerated", len(pool), "covered", covered)
            self.close(lp, pool, covered)
            if covered < root.bound + reach:
                break
            reach = max(reach * 2, 1.0)

    def generate(self, lp):
        best = None
        alpha = P("ALPHA", 0.5)
        idle = self.heuristic.idle_cost
        while not self.proven and (duals := lp.solve(self.workers.seconds_until(0.6))):
            self.log("lp", lp.value, len(lp.columns))
            for a in (
                (alpha, 0.0)
                if best and lp.value - best.bound > P("NEAR", 0.002) * abs(lp.value)
                else (0.0,)
            ):
                at = (
                    Duals(
                        a * best.duals.jobs + (1 - a) * duals.jobs,
                        a * (best.zero - best.duals.fleet) + (1 - a) * duals.crews,
                        a * best.duals.fleet + (1 - a) * duals.fleet,
                    )
                    if a
                    else duals
                )
                found = self.enumerator.find(
                    at.jobs,
                    at.entry_values() + P("MARGIN", -1e-6),
                    idle,
                    P("KEEP", 16),
                    UNLIMITED,
                    0.6,
                )
                certificate = Certificate.of(self.partition, at, found.least)
                if best is None or certificate.bound > best.bound:
                    best = certificate
                    self.bound = max(self.bound, best.bound)
                gain = duals.values(found.columns) - duals.entry_values()[found.columns.crew]
                order = np.argsort(gain, kind="stable")[: P("ADD", 200)]
                added = lp.add(found.columns[order[gain[order] < -1e-6]])
                self.log("  priced", a, certificate.bound, len(found.columns), added)
                if added:
                    break
            if not added or not self.workers.seconds_until(0.6):
                break
        return best

    def price(self, lp, pool):
        while duals := lp.solve(self.workers.seconds_until(END)):
            values = duals.values(pool)
            gain = values - duals.entry_values()[pool.crew]
            good = np.flatnonzero(gain < -1e-6)
            if not lp.add(pool[good[np.argsort(gain[good], kind="stable")[:100]]]):
                least = np.full(len(self.problem.crews), np.inf)
                np.minimum.at(least, pool.crew, values)
                return Certificate.of(self.partition, duals, least)

    def close(self, lp, pool, covered):
        """Find the best plan in the pool."""
        previous = -np.inf
        for round in range(P("CUTS", 20)):
            certificate = self.price(lp, pool)
            if not certificate:
                return
            self.bound = max(self.bound, min(covered, certificate.bound, self.objective))
            if (np.abs(lp.shares - lp.shares.round()) < 1e-6).all():
                self.offer(lp.columns[lp.shares > 0.5])
            reduced = certificate.reduced_costs(pool)
            keep = reduced <= self.objective - certificate.bound
            pool, reduced = pool[keep], reduced[keep]
            self.log(
                "cuts", certificate.bound, len(pool), len(certificate.duals.cuts), len(lp.columns)
            )
            if self.proven or len(pool) < P("SMALL", 100):
                break
            cuts = violated_cuts(lp.columns, lp.shares, self.problem.jobs, P("NCUT", 30))
            if not len(cuts):
                break
            lp.add_cuts(cuts)
        width = P("WIDTH", 200)
        order = np.argsort(reduced, kind="stable")
        while not self.proven and self.workers.seconds_until(END):
            wanted = order[reduced[order] <= self.objective - certificate.bound]
            seconds = self.workers.seconds_until(END)
            [choice] = self.workers.map(
                lambda _, c: select_columns(
                    self.partition, c, certificate, self.objective - TOLERANCE, seconds
                ),
                [pool[wanted[:width]]],
                END,
            )
            self.offer(choice.plan)
            left_out = certificate.bound + reduced[wanted[width]] if len(wanted) > width else np.inf
            if choice.exhaustive:
                self.bound = max(self.bound, min(covered, left_out, self.objective))
            self.log("sat", min(width, len(wanted)), len(wanted), choice.exhaustive)
            if left_out >= min(covered, self.objective):
                break
            width *= 3
