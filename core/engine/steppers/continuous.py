"""The differential equations, while immunity lasts."""

import numpy as np

from core.basics.arrays import Array, ratio
from core.engine.conditions import Conditions
from core.engine.parameters import Parameters
from core.engine.people import People
from core.engine.steppers.base import Stepper, through
from core.engine.steppers.power_series import PowerSeries, Rates


class ContinuousStepper(Stepper):
    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        waits = parameters.latent_days > 0
        self._onset = [ratio(1.0, parameters.latent_days)] if waits.any() else []
        self._skipping = 1.0 - waits if waits.any() and not waits.all() else None
        self._prepared: tuple[Array, ...] = (np.empty(0),) * 3
        self._series: PowerSeries | None = None
        self._moves_seen: int | None = None  # None after a change of the rates

    def prepare(self, conditions: Conditions) -> None:
        parameters, given = (
            self.parameters,
            (conditions.contacts, conditions.extra_removal, conditions.imports),
        )
        same = [new is old for new, old in zip(given, self._prepared, strict=True)]
        if all(same):
            return
        if not same[1]:
            self._leaving = np.array(
                [rate + 0 * parameters.size for rate in (*self._onset, parameters.removal(conditions))]
            )
        self._prepared, self._moves_seen = given, None
        self._rates = Rates(
            through(parameters.per_head_per_day * conditions.contacts),
            parameters.outside_force(conditions) if parameters.has_imports else None,
            self._leaving,
            self._skipping,
        )

    def advance(self, people: People) -> Array:
        series = self._series = self._series or self._new_series(people)
        if people.moves != self._moves_seen:
            self._moves_seen = people.moves
            series.restart(_state_of(people), self._rates)
        day = series.next_day()
        people.infectious, people.latent = day[-1], day[1] if self._onset else None
        return people.infect(day[0], lambda exposure: -np.expm1(-exposure))

    def _new_series(self, people: People) -> PowerSeries:
        full = np.ones(people.infectious.shape)
        lower = (full * pool.risk for pool in people.pools if pool.risk is not None)
        return PowerSeries(np.array([full, *lower]), 1 + len(self._onset))


def _state_of(people: People) -> list[Array]:
    at_full_risk = sum((pool.count for pool in people.pools if pool.risk is None), people.unvaccinated)
    at_lower_risk = (pool.count * pool.risk for pool in people.pools if pool.risk is not None)
    latent = [] if people.latent is None else [people.latent]
    return [at_full_risk, *at_lower_risk, *latent, people.infectious]
