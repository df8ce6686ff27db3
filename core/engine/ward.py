"""Hospital load in each lane, as it happens: triggers need it, and so does each run's own peak."""

import numpy as np

from core.arrays import Array
from core.engine.parameters import Parameters


class Ward:
    """Load is the cases bound for hospital by (now - delay), less those by (now - delay - stay)."""

    def __init__(self, parameters: Parameters, lanes: int) -> None:
        enter = parameters.hospital_delay_days / parameters.step_days
        leave = (parameters.hospital_delay_days + parameters.hospital_stay_days) / parameters.step_days
        self.steps_to_empty = int(np.ceil(leave.max()))
        self._columns = np.arange(lanes)
        self._lags = [self._split(enter), self._split(leave)]
        # A ring of running totals of the cases bound for hospital.
        self._history = np.zeros((self.steps_to_empty + 2, lanes))
        self._parameters = parameters
        self._step = -1
        self.load = np.zeros(lanes)
        self.peak = np.zeros(lanes)
        self._peak_step = np.zeros(lanes)
        self._steps_over = np.zeros(lanes)

    def admit(self, cases: Array) -> None:
        """Take a step in which `cases` were infected who will need a bed."""
        self._step += 1
        np.add(self._row(1), cases, out=self._row(0))
        entered, left = self._earlier(*self._lags[0]), self._earlier(*self._lags[1])
        self.load = np.maximum(entered - left, 0.0)
        if np.count_nonzero(higher := self.load > self.peak):
            np.putmask(self._peak_step, higher, self._step)
            np.maximum(self.peak, self.load, out=self.peak)
        if np.count_nonzero(over := self.load > self._parameters.beds):
            self._steps_over += over

    def outcomes(self) -> dict[str, Array]:
        return {
            "hospital_peak": self.peak,
            "hospital_peak_day": self._peak_step * self._parameters.step_days,
            "days_over_capacity": self._steps_over * self._parameters.step_days,
        }

    @staticmethod
    def _split(steps: Array) -> tuple[int | Array, Array | None]:
        whole = np.floor(steps).astype(int)
        part = steps - whole
        return int(whole[0]) if (whole == whole[0]).all() else whole, part if part.any() else None

    def _earlier(self, whole: int | Array, part: Array | None) -> Array:
        later = self._row(whole)
        return later if part is None else later + part * (self._row(whole + 1) - later)

    def _row(self, steps_ago: int | Array) -> Array:
        rows = (self._step - steps_ago) % len(self._history)
        return self._history[rows] if isinstance(rows, int) else self._history[rows, self._columns]
