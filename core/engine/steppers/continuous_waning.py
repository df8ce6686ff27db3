"""The differential equations, where immunity fades. They need a general solver, as they divide and cap."""

import numpy as np

from core.basics.arrays import Array, ratio
from core.engine.conditions import Conditions
from core.engine.parameters import Parameters
from core.engine.people import People
from core.engine.steppers.base import Stepper
from core.engine.steppers.solver import NOBODY, Solver
from core.engine.waning import forget_doses

#: A day. At this force people are infected within half an hour; a greater one would stall the solver.
_GREATEST_FORCE = 50.0
_PEOPLE_TOLERANCE = 1e-9


class WaningStepper(Stepper):
    """The state's rows are the recovered, the protected and the doomed; for the unvaccinated and each pool,
    its people, and then its infections so far; and last the stages."""

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self.onset, self.waits = ratio(1.0, parameters.latent_days), parameters.latent_days > 0
        self.per_head = self.removal = self.imports = self.fatality_factor = np.empty(0)
        self.solver: Solver | None = None
        self.moves_seen = 0
        self.totals: Array = np.empty(0)  # since the solver was started
        self.cuts: Array = np.empty(0)  # between the kinds of row

    def prepare(self, conditions: Conditions) -> None:
        per_head, removal = (
            self.parameters.per_head_per_day * conditions.contacts,
            self.parameters.removal(conditions),
        )
        rates = per_head, removal, conditions.imports, conditions.fatality_factor
        if not all(
            map(np.array_equal, rates, (self.per_head, self.removal, self.imports, self.fatality_factor))
        ):
            (self.per_head, self.removal, self.imports, self.fatality_factor), self.solver = rates, None
            self.force = self.spreading(per_head, conditions)

    def advance(self, people: People) -> Array:
        if self.solver is None or people.moves != self.moves_seen:
            self.solver, self.moves_seen = self.new_solver(people), people.moves
        state = self.solver.next_day()
        (people.recovered, protected, people.doomed), counts, totals, stages = np.split(state, self.cuts)
        totals = np.maximum(totals, self.totals)
        new, self.totals = totals - self.totals, totals
        people.unvaccinated, people.infectious = counts[0], stages[0]
        people.latent = stages[1] if len(stages) == 2 else None
        people.protected = None if people.protected is None else protected
        for number, pool in enumerate(people.pools, 1):
            pool.count, pool.new = counts[number], new[number]
        forget_doses(people, -np.expm1(-self.parameters.waning))
        return np.asarray(new.sum(axis=0))

    def new_solver(self, people: People) -> Solver:
        nobody, pools = np.zeros(people.infectious.shape), people.pools

        def rows(first: float, others: list[Array | bool | None]) -> Array:
            return np.array([nobody + (1.0 if value is None else value) for value in (first, *others)])

        self.risk = rows(1, [pool.risk for pool in pools])
        self.fading = rows(0, [pool.fades for pool in pools]) * self.parameters.waning
        fatality = np.minimum(self.parameters.fatality * self.fatality_factor, 1.0)
        self.fatality = rows(1, [pool.severity for pool in pools]) * fatality
        self.totals = np.zeros(self.risk.shape)
        self.cuts = np.cumsum([3, len(self.risk), len(self.risk)])
        protected = nobody if people.protected is None else people.protected
        stages = [people.infectious] if people.latent is None else [people.infectious, people.latent]
        counts = [people.unvaccinated, *(pool.count for pool in pools)]
        start = np.array(
            [people.recovered, protected, people.doomed + nobody, *counts, *self.totals, *stages]
        )
        tolerance = np.full(start.shape, _PEOPLE_TOLERANCE)
        tolerance[self.cuts[-1] :] = NOBODY
        spreading = (self.per_head * self.parameters.size).sum(axis=1).max()
        return Solver(
            self._slopes, start, tolerance, float(spreading + self.removal.max() + self.onset.max())
        )

    def _slopes(self, state: Array) -> Array:
        slopes, (first, second, third) = np.empty(state.shape), self.cuts
        counts, stages, waning = state[first:second], state[third:], self.parameters.waning
        force = np.minimum(self.force(stages[0]), _GREATEST_FORCE)
        slopes[second:third] = new = counts * self.risk * force
        removed, fading = self.removal * stages[0], counts * self.fading
        dying = removed * np.clip(ratio(state[2], stages.sum(axis=0)), 0.0, 1.0)
        slopes[:2] = -waning * state[:2]
        slopes[first:second] = -new - fading
        slopes[first] += fading.sum(axis=0) - slopes[0] - slopes[1]
        slopes[0] += removed - dying
        slopes[2] = (new * self.fatality).sum(axis=0) - dying
        onsets = new.sum(axis=0)
        if len(stages) == 2:
            slopes[-1] = onsets * self.waits - self.onset * stages[1]
            onsets = np.where(self.waits, self.onset * stages[1], onsets)
        slopes[third] = onsets - removed
        return slopes
