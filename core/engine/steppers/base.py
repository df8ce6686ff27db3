"""What every step rule provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial

import numpy as np

from core.basics.arrays import Array
from core.engine.conditions import Conditions
from core.engine.parameters import Parameters
from core.engine.people import People

Spread = Callable[[Array], Array]
#: With an array, as numpy would convert a plain number at every step.
up_to_certain: Callable[[Array], Array] = partial(np.minimum, np.array(1.0))


class Stepper(ABC):
    """Moves a batch of epidemics forward. Arrays have a row a group and a column a lane."""

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters

    @abstractmethod
    def prepare(self, conditions: Conditions) -> None:
        """Work out the rates. Called before the first step and whenever the conditions change."""

    @abstractmethod
    def advance(self, people: People) -> Array:
        """Take one step, and return the new infections."""

    def infectious(self, people: People, starting: bool) -> Array:
        """How many are infectious at one time."""
        return people.infectious

    def spreading(self, matrix: Array, conditions: Conditions, scale: Array | float = 1.0) -> Spread:
        """From the infectious to the force on each group, with that from outside times `scale`."""
        inside = through(matrix)
        if not self.parameters.has_imports:
            return inside
        outside = scale * self.parameters.outside_force(conditions)
        return lambda infectious: inside(infectious) + outside


def through(matrix: Array) -> Spread:
    """For each group j, the sum over i of infectious[i] * matrix[i, j]. The matrix may differ by lane."""
    if matrix.shape[2] == 1:
        return partial(np.matmul, matrix[:, :, 0].T)
    return lambda infectious: np.einsum("il,ijl->jl", infectious, matrix)
