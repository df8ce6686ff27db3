"""Each lane's totals and peaks."""

import numpy as np

from core.arrays import Array


class Ledger:
    """Lanes may be retired as they finish; `outcomes` puts them all back in their first order."""

    def __init__(self, infected: Array) -> None:
        self._lanes = np.arange(infected.shape[1])
        self.infectious = infected.sum(axis=0)
        self._live = {
            "infections": infected.copy(),
            "group_peak": infected.copy(),
            "peak": self.infectious.copy(),
            "peak_step": np.zeros(len(self._lanes), np.int32),
        }
        self._final = {key: np.empty_like(values) for key, values in self._live.items()}

    def record(self, step: int, new: Array, infectious: Array) -> None:
        live = self._live
        live["infections"] += new
        np.maximum(live["group_peak"], infectious, out=live["group_peak"])
        self.infectious = np.add.reduce(infectious)
        higher = self.infectious > live["peak"]
        if np.count_nonzero(higher):
            np.putmask(live["peak_step"], higher, step)
            np.maximum(live["peak"], self.infectious, out=live["peak"])

    def keep(self, lanes: Array) -> None:
        self._write_back()
        self._lanes = self._lanes[lanes]
        self._live = {key: values.take(lanes, axis=-1) for key, values in self._live.items()}

    def spread_out(self, live_values: Array) -> Array:
        """Values of the live lanes at their first places, and zero for the retired."""
        values = np.zeros(len(self._final["peak"]), live_values.dtype)
        values[self._lanes] = live_values
        return values

    def outcomes(self, step_days: Array) -> dict[str, Array]:
        self._write_back()
        return {
            "infections": self._final["infections"],
            "peak": np.vstack([self._final["group_peak"], self._final["peak"]]),
            "peak_day": self._final["peak_step"] * step_days,
        }

    def _write_back(self) -> None:
        for key, values in self._live.items():
            self._final[key][..., self._lanes] = values
