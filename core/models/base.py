"""What every model provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.arrays import Array
from core.engine.parameters import Parameters
from core.engine.people import People
from core.engine.policy import Conditions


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


@dataclass(frozen=True, kw_only=True)
class Model:
    id: str
    title: str
    help: str
    clock: Literal["generation", "day", "continuous"]
    stepper: Callable[[Parameters], Stepper]
    #: For a random model, the id of the one that replaces each draw by its mean.
    average: str | None = None
    #: False if nobody ever becomes immune, so that the epidemic never runs out of people.
    immunity: bool = True

    @property
    def random(self) -> bool:
        return self.average is not None


def spread(infectious: Array, matrix: Array) -> Array:
    """For each group j, the sum over i of infectious[i] * matrix[i, j]. The matrix may differ by lane."""
    if matrix.shape[2] == 1:
        return matrix[:, :, 0].T @ infectious
    return np.einsum("il,ijl->jl", infectious, matrix)
