"""Generation models: each case infects others once, then is removed."""

import numpy as np

from core.arrays import Array
from core.engine.people import People
from core.engine.policy import Conditions
from core.models.base import Model, Stepper, spread

# Stands in for log(0), where a case infects a whole group: -inf times no cases would be NaN.
_LOG_OF_NO_ESCAPE = -750.0


class LinearStepper(Stepper):
    def prepare(self, conditions: Conditions) -> None:
        self.per_head = conditions.per_case(self.parameters) * self.parameters.per_person

    def chance(self, infectious: Array) -> Array:
        return np.minimum(spread(infectious, self.per_head), 1.0)

    def advance(self, people: People) -> Array:
        people.infectious = people.infect(self.chance(people.infectious))
        return people.infectious


class ReedFrostStepper(LinearStepper):
    def prepare(self, conditions: Conditions) -> None:
        super().prepare(conditions)
        self.log_escape = np.full(self.per_head.shape, _LOG_OF_NO_ESCAPE)
        np.log1p(-self.per_head, out=self.log_escape, where=self.per_head < 1)

    def chance(self, infectious: Array) -> Array:
        chance = spread(infectious, self.log_escape)
        np.expm1(chance, out=chance)
        return np.abs(chance, out=chance)


REED_FROST = Model(
    id="reed-frost",
    title="Generations, with chance (Reed-Frost)",
    help="Each wave of cases infects the next, and dice decide who is infected. Played many times.",
    clock="generation",
    stepper=ReedFrostStepper,
    average="reed-frost-mean",
)
REED_FROST_MEAN = Model(
    id="reed-frost-mean",
    title="Generations, without chance",
    help="Reed-Frost with every roll of the dice replaced by its average.",
    clock="generation",
    stepper=ReedFrostStepper,
)
REED_FROST_LINEAR = Model(
    id="reed-frost-linear",
    title="Generations, simplified (linear)",
    help="Without chance, and ignoring that two cases may reach the same person, so it runs a little high.",
    clock="generation",
    stepper=LinearStepper,
)
