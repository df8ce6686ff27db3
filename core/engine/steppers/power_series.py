"""The epidemic's differential equations as a power series in time, read off a day at a time.

While the rates hold, each term follows from those before it in five array operations. So a restart, which
seasons and doses force every day, costs little, and one series gives all the days within its reach.
"""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.basics.arrays import Array
from core.engine.steppers.solver import CASES_TOLERANCE, NOBODY, TOLERANCE

_FEWEST_TERMS, _MOST_TERMS = 6, 22
_MOST_DAYS = 32
_POWERS = np.arange(_MOST_TERMS + 2.0)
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
        self._exposure = np.zeros(shape)
        self._day_left, self._short_lived = 1.0, True

    def restart(self, state: Array, rates: Rates) -> None:
        self._terms[0], self._rates = state, rates
        self._ready.clear()
        self._exposure = np.zeros(self._exposure.shape)
        self._day_left, self._short_lived = 1.0, True

    def next_day(self) -> Array:
        """The day's exposure, and then the stages at its end."""
        while not self._ready:
            self._step()
        self._short_lived = False
        return self._ready.popleft()

    def _step(self) -> None:
        first, unit = self._terms[0], 1.0
        first[first < NOBODY] = 0.0
        with np.errstate(all="ignore"):
            while not (reach := self._expand(unit))[1] > 0:  # the terms overflowed
                unit /= 1e6
                if not unit:
                    raise ArithmeticError("The equations cannot be solved.")
        order, days = reach[0], min(reach[1] * unit, _MOST_DAYS)
        ends_a_day = days >= self._day_left
        count = 1 if self._short_lived or not ends_a_day else math.floor(days - self._day_left) + 1
        times = (min(days, self._day_left) + np.arange(count)) / unit
        if not self._short_lived and ends_a_day:
            times = np.append(times, days / unit)
        self._move_on(self._at(times, order, unit), count if ends_a_day else 0)
        self._day_left += (count if ends_a_day else 0) - times[-1] * unit

    def _move_on(self, states: Array, whole_days: int) -> None:
        """The first of the `states` end a day each, and the last starts the next series."""
        first, pools = self._terms[0], self._pools
        first[:pools] *= np.exp(-states[-1, 0] * self._risks)
        first[pools:] = states[-1, 1:]
        exposure = states[:, 0]
        exposure[1:] = np.maximum(exposure[1:] - exposure[:-1], 0.0)
        exposure[0] += self._exposure
        self._exposure = exposure[-1] * (whole_days < len(states))
        self._ready.extend(states[:whole_days])

    def _at(self, times: Array, order: int, unit: float) -> Array:
        """For each time, the exposure until then and the stages."""
        terms, pools = self._terms[: order + 1], self._pools
        powers = times[:, None] ** _POWERS[: order + 2]
        states = np.empty((len(times), 1 + terms.shape[1] - pools, *terms.shape[2:]))
        flat, size = states.reshape(len(times), -1), terms[0, 0].size
        flat[:, :size] = (powers[:, 1:-1] * (unit / _POWERS[1 : order + 1])) @ self._force[:order].reshape(
            order, size
        )
        flat[:, size:] = powers[:, :-1] @ terms[:, pools:].reshape(order + 1, -1)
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
        allowed = TOLERANCE * np.add.reduce(stages[0]) + CASES_TOLERANCE
        sizes = (np.abs(stages[order - 1 : order + 1]) / allowed).reshape(2, -1).max(axis=1)
        return float((sizes ** (-1 / _POWERS[order - 1 : order + 1])).min())
