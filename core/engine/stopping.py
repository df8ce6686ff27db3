"""When the lanes of a batch are over."""

from collections.abc import Sequence

import numpy as np

from core.basics.arrays import Array
from core.basics.limits import most_generations
from core.engine.parameters import Parameters
from core.engine.tallies.base import Step, Tally
from core.scenario.models import Model

#: Without chance, an epidemic never reaches zero. It is over when this few people are infectious.
EXTINCT = 1e-9
#: Growth without immunity is halted here, well before a float overflows.
RUNAWAY = 1e150
_DROP_WHEN_LIVE_SHARE_BELOW = 0.75


class Stopping:
    """A finished lane is dropped where nothing needs it any more. Otherwise its clock is stopped, in
    generation models and in runaway growth, or it idles on to the last day."""

    def __init__(self, model: Model, parameters: Parameters, lanes: int, tallies: Sequence[Tally]) -> None:
        self._model, self._tallies, self._length = model, tallies, parameters.step_days
        by_generation = model.clock == "generation"
        self._most_steps = parameters.last_step or most_generations(len(parameters.size))
        self._ends_by_itself = parameters.last_step is None
        self._drops = model.random and parameters.count == 1 and all(tally.lets_lanes_go for tally in tallies)
        #: Per lane: 1 while its clock runs.
        self.running: Array = np.ones(lanes)
        #: Per lane: how long the next step lasts.
        self.step_days: Array | float = self._length if by_generation else 1.0
        self._step, self._stopped_at = 0, np.zeros(lanes, int)

    @property
    def last_step(self) -> Array:
        """For each lane of a model without chance, the last step that it took."""
        return np.where(self.running, self._step, self._stopped_at)

    def all_over(self, step: Step) -> bool:
        """Stop the lanes that are over after this step, and say whether all are."""
        self._step = step.number
        if step.number == self._most_steps:
            return True
        if self._drops:
            return not self._drop_finished(step)
        if self._ends_by_itself:
            return not self._halt_all_but(step.cases > EXTINCT, step)
        if not self._model.immunity:
            live = self._halt_all_but((step.infected < RUNAWAY) & (self.running > 0), step)
            if live < len(self.running):
                step.people.halt(self.running)  # again, as cases from outside would start them anew
            return not live
        return False

    def _drop_finished(self, step: Step) -> int:
        infected = step.infected
        live = int(np.count_nonzero(infected))
        if 0 < live < _DROP_WHEN_LIVE_SHARE_BELOW * len(infected):
            lanes = np.flatnonzero(infected)
            step.people.keep(lanes)
            for tally in self._tallies:
                tally.keep(lanes)
        return live

    def _halt_all_but(self, running: Array, step: Step) -> int:
        live = int(np.count_nonzero(running))
        if live < np.count_nonzero(self.running):
            self._stopped_at = self.last_step
            self.running = running.astype(float)
            self.step_days = self._length * self.running
            step.people.halt(running)
        return live
