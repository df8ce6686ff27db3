"""The epidemic's differential equations as a power series in time, read off a day at a time.

While the rates hold, each term follows from those before it in five array operations. So a restart, which
seasons and doses force every day, costs little, and one series gives all the days within its reach.
"""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.basics.arrays import Array
from core.engine.steppers.solver import NOBODY, TOLERANCE

_FEWEST_TERMS, _MOST_TERMS = 5, 22
_MOST_DAYS = 32
_INVERSE = [np.array(1 / (order + 1)) for order in range(_MOST_TERMS + 1)]


@dataclass(frozen=True, eq=False)
class Rates:
    """A day. Arrays have a row a group and a column a lane, after any first axis."""

    spread: Callable[[Array], Array]  # from the infectious to the force on each group
    outside: Array | None  # a force that is added
    leaving: Array  # the share that leaves each stage, the infectious last
    skipping: Array | None  # 1 in the lanes without a latent stage, if others have one


class PowerSeries:
    """Its state has a row for the people at each risk, times that risk, and then one for each stage.

    The susceptible follow from the exposure H as S0 exp(-H), so they stay positive under any force.
    """

    def __init__(self, risks: Array, stages: int) -> None:
        self._risks, self._pools = risks, len(risks)
        shape = risks.shape[1:]
        self._terms = terms = np.zeros((_MOST_TERMS + 1, self._pools + stages, *shape))
        self._force = np.zeros((_MOST_TERMS + 1, *shape))
        self._flows = np.zeros((stages + 2, *shape))  # into the susceptible (none), and out of each row
        self._by_order = [
            (terms[k, -1], terms[: k + 1, : self._pools], self._force[k::-1], terms[k, self._pools :])
            for k in range(_MOST_TERMS)
        ]
        self._enough_for_a_day = _FEWEST_TERMS
        self._ready: deque[Array] = deque()
        self._since_dawn = self._no_exposure = np.zeros(shape)  # of the day in which the next series starts
        self._reached: Array | None = None  # where the last series ended
        self._day_left, self._short_lived = 1.0, True

    def restart(self, state: list[Array], rates: Rates) -> None:
        self._terms[0], self._rates, self._reached = state, rates, None
        self._ready.clear()
        self._since_dawn, self._day_left, self._short_lived = self._no_exposure, 1.0, True

    def next_day(self) -> Array:
        """The day's exposure, and then the stages at its end."""
        while not self._ready:
            self._step()
        self._short_lived = False
        return self._ready.popleft()

    def _step(self) -> None:
        first, unit = self._terms[0], 1.0
        if self._reached is not None:
            first[: self._pools] *= np.exp(-self._reached[0] * self._risks)
            first[self._pools :] = self._reached[1:]
        first[first < NOBODY] = 0.0
        with np.errstate(all="ignore"):
            order, reach = self._expand(unit)
            while not reach > 0:  # the terms overflowed
                if not (unit := unit / 1e6):
                    raise ArithmeticError("The equations cannot be solved.")
                order, reach = self._expand(unit)
        days = min(reach * unit, self._day_left if self._short_lived else _MOST_DAYS)
        day_ends = tuple(self._day_left + day for day in range(math.floor(days - self._day_left) + 1))
        states = self._at((*day_ends, days), order, unit)
        self._reached, exposure = states[-1].copy(), states[:, 0]
        exposure[1:] = np.maximum(exposure[1:] - exposure[:-1], 0.0)
        exposure[0] += self._since_dawn
        self._since_dawn, self._day_left = exposure[-1], self._day_left + len(day_ends) - days
        self._ready.extend(states[:-1])

    def _at(self, times: tuple[float, ...], order: int, unit: float) -> Array:
        """For each time, the exposure until then and the stages."""
        stages, (powers, integrals) = self._terms[: order + 1, self._pools :], _weights(times, order, unit)
        states = np.empty((len(times), 1 + stages.shape[1], *stages.shape[2:]))
        flat, size = states.reshape(len(times), -1), self._no_exposure.size
        np.matmul(integrals, self._force[:order].reshape(order, size), out=flat[:, :size])
        np.matmul(powers, stages.reshape(order + 1, -1), out=flat[:, size:])
        return np.maximum(states, 0.0, out=states)

    def _expand(self, unit: float) -> tuple[int, float]:
        """The number of terms, and for how many units of time they hold. Just after a restart, another is
        likely, so a day's worth will do."""
        order = self._enough_for_a_day if self._short_lived else _MOST_TERMS
        self._add_terms(0, order, unit)
        reach = self._reach(order)
        while reach < 1 and order < _MOST_TERMS:
            self._add_terms(order, order + 1, unit)
            order += 1
            reach = self._reach(order)
        if self._short_lived:
            self._enough_for_a_day = max(order - (reach > 1.3), _FEWEST_TERMS)
        return order, reach

    def _add_terms(self, known: int, order: int, unit: float) -> None:
        rates, flows, pools = self._rates, self._flows, self._pools
        into, out_of, new, leaving = flows[:-1], flows[1:], flows[1], flows[2:]
        for k in range(known, order):
            infectious, at_risk, forces, stages = self._by_order[k]
            forces[0] = rates.spread(infectious)
            if k == 0 and rates.outside is not None:
                forces[0] += rates.outside
            following = self._terms[k + 1]
            if pools == 1:
                np.einsum("kgl,kgl->gl", at_risk[:, 0], forces, out=new)
            else:
                infected = np.einsum("kpgl,kgl->pgl", at_risk, forces)
                np.add.reduce(infected, out=new)
            np.multiply(rates.leaving, stages, out=leaving)
            if rates.skipping is not None:
                leaving[0] += new * rates.skipping
            np.subtract(into, out_of, out=following[pools - 1 :])
            if pools > 1:
                following[:pools] = -self._risks * infected
            following *= _INVERSE[k] if unit == 1 else unit * _INVERSE[k]

    def _reach(self, order: int) -> float:
        """By the last two terms, as every other one can vanish. It is 0 or NaN after an overflow."""
        stages = self._terms[:, self._pools :]
        allowed = TOLERANCE * (np.add.reduce(stages[0]) + NOBODY)
        sizes = np.maximum.reduce(np.abs(stages[order - 1 : order + 1]) / allowed, axis=(1, 2, 3))
        return float(np.minimum(sizes[0] ** (-1 / (order - 1)), sizes[1] ** (-1 / order)))


@lru_cache(maxsize=32)
def _weights(times: tuple[float, ...], order: int, unit: float) -> tuple[Array, Array]:
    """For each time, the powers that the terms stand before, and their integrals."""
    powers = (np.array(times)[:, None] / unit) ** np.arange(order + 1)
    return powers, powers[:, 1:] * (unit / np.arange(1, order + 1))
