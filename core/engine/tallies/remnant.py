"""What becomes of the last cases in a model without chance, which never quite reaches zero."""

import numpy as np

from core.basics.arrays import Array, ratio
from core.engine.tallies.base import Outcomes, Step, Tally

#: With fewer cases than this on average, most real outbreaks would have none.
_SLIVER = 0.5
_COMEBACK = 100  # times the lowest number
_STEPS_AT_ONCE = 128


class Remnant(Tally):
    """It gathers steps and looks at many at once, which costs the loop next to nothing."""

    def __init__(self, lanes: int, imports: bool) -> None:
        self._steps: list[Array] = []
        self._arriving: list[Array] = []
        self._imports, self._last_two = imports, np.zeros((0, lanes))
        self._lowest, self._returned_from = np.full(lanes, np.inf), np.zeros(lanes)

    def note(self, step: Step) -> None:
        if len(self._steps) == _STEPS_AT_ONCE:
            self._look()
        self._steps.append(step.infected)
        if self._imports:
            self._arriving.append(step.conditions.imports)

    def finish(self, last: Step, outcomes: Outcomes) -> None:
        self._look()
        outcomes["growth_at_end"] = ratio(self._last_two[-1], self._last_two[0])
        outcomes["returned_from"] = self._returned_from

    def _look(self) -> None:
        cases, self._steps = np.array(self._steps), []
        self._last_two = np.vstack([self._last_two, cases[-2:]])[-2:]
        lowest = np.maximum(self._lowest_so_far(cases), 1e-12)
        back = (lowest < _SLIVER) & (cases > _COMEBACK * lowest)
        np.maximum(self._returned_from, np.where(back, lowest, 0).max(axis=0), out=self._returned_from)
        self._lowest = lowest[-1]

    def _lowest_so_far(self, cases: Array) -> Array:
        """It starts afresh while cases arrive, as what grows from those needs no sliver."""
        arriving, self._arriving = self._arriving, []
        if not arriving:
            return np.asarray(np.minimum(np.minimum.accumulate(cases), self._lowest))
        if all(imports is arriving[0] for imports in arriving) and arriving[0].any(axis=0).all():
            return cases
        lowest = [self._lowest]
        for now, imports in zip(cases, arriving, strict=True):
            lowest.append(np.where(imports.any(axis=0), now, np.minimum(now, lowest[-1])))
        return np.array(lowest[1:])
