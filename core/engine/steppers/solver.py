"""Any differential equation, read off a day at a time."""

from collections.abc import Callable

import numpy as np

from core.basics.arrays import Array

TOLERANCE = 1e-10
#: Fewer cases than this count as none. Above it a sliver keeps its digits, as it can grow back.
NOBODY = 1e-100


class Solver:
    """`start`, its `tolerance` and what `slopes` takes and gives all have one shape."""

    def __init__(
        self, slopes: Callable[[Array], Array], start: Array, tolerance: Array, fastest_rate: float
    ) -> None:
        from scipy.integrate import DOP853  # late, as it slows the start

        self._shape = shape = start.shape
        self._solver = DOP853(
            lambda _day, flat: slopes(flat.reshape(shape)).ravel(),
            0.0,
            np.where(start < NOBODY, 0.0, start).ravel(),
            np.inf,
            first_step=min(1.0, 1 / fastest_rate),
            max_step=100.0,
            rtol=TOLERANCE,
            atol=tolerance.ravel(),
        )
        self._between: Callable[[float], Array] | None = None  # interpolates within the solver's last step
        self._day = 0

    def next_day(self) -> Array:
        solver = self._solver
        self._day += 1
        while solver.t < self._day:
            if failure := solver.step():
                raise ArithmeticError(failure)
            self._between = None
        if solver.t == self._day:
            state = solver.y
        else:
            self._between = self._between or solver.dense_output()
            state = self._between(self._day)
        return np.asarray(np.maximum(state.reshape(self._shape), 0.0))
