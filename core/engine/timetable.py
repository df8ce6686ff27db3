"""Which measures are in force in each lane, and how strongly."""

from collections.abc import Callable

import numpy as np

from core.basics.arrays import Array
from core.engine.parameters import Parameters


class Timetable:
    """Its arrays have a row a measure."""

    def __init__(self, parameters: Parameters, lanes: int) -> None:
        self._measures = measures = parameters.measures
        self.triggered = [index for index, measure in enumerate(measures) if measure.trigger]
        width = lanes if self.triggered else parameters.count

        def rows(values: list[Array]) -> Array:
            return np.array([np.broadcast_to(row, width) for row in values]).reshape(len(measures), width)

        # A measure is in force while since <= day < until.
        self._since = rows([m.start_day for m in measures])
        self._until = rows([m.end_day for m in measures])
        self._until[self.triggered] = -1.0
        self._fade = rows([np.maximum(m.fade_in_days, 1.0) for m in measures])
        self._strength, self._holds = self._fade, (0.0, 0.0)  # the last answer, and from and until which day

    def watch(self, day: Array | float, level_of: Callable[[str], Array]) -> None:
        """Start and end triggered measures, in each lane on its own state."""
        day = -(-day // 1)  # measures run in whole days, even where generations do not
        for index in self.triggered:
            measure = self._measures[index]
            assert measure.trigger is not None
            level, since, until = level_of(measure.trigger), self._since[index], self._until[index]
            running = day < until
            if measure.releases and np.count_nonzero(ending := running & (level < measure.release_level)):
                np.copyto(until, day, where=ending)
                self._holds = 0.0, 0.0
            firing = (level > measure.trigger_level) & ~running
            if np.count_nonzero(firing):
                firing &= (measure.start_day <= day) & (day < measure.end_day)
                np.copyto(since, day, where=firing & (until < day))  # an extension does not fade in again
                np.copyto(until, np.minimum(day + measure.duration_days, measure.end_day), where=firing)
                self._holds = 0.0, 0.0

    def strength(self, day: Array | float) -> Array:
        """Day after day, it is the same object until something may have changed."""
        if isinstance(day, float) and self._holds[0] <= day < self._holds[1]:
            return self._strength
        strength = np.minimum(np.maximum((day + 1) - self._since, 0.0) / self._fade, day < self._until)
        if isinstance(day, float):
            rising = (self._since - 1)[(strength < 1) & (day < self._until)]
            ending = self._until[day < self._until]
            change = min(rising.min(initial=np.inf), ending.min(initial=np.inf))
            self._strength, self._holds = strength, (day, change)
        return strength

    def changes_between(self, first: Array, last: Array, never_steady: list[int]) -> bool:
        touches = (self._since < last) & (self._until > first)
        steady = (self._since + self._fade - 1 <= first) & (self._until >= last)
        steady[never_steady] = False
        return bool(np.count_nonzero(touches & ~steady))
