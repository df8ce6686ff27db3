"""One batch of epidemics, advanced side by side. Every model, run and sweep goes through this loop."""

from functools import partial

import numpy as np

from core.arrays import Array
from core.engine.binomial import binomial
from core.engine.ledger import Ledger
from core.engine.parameters import Parameters
from core.engine.people import Draw, People
from core.engine.policy import Conditions, Policy
from core.engine.recorder import Recorder
from core.engine.ward import Ward
from core.job import Job
from core.models import Model

#: Without chance, an epidemic never reaches zero. It is over when this few people are infectious.
EXTINCT = 1e-9
#: Growth without immunity is halted here, well before a float overflows.
RUNAWAY = 1e150
_GENERATION_BUDGET = 4_000_000
_DROP_WHEN_LIVE_SHARE_BELOW = 0.75


def most_generations(groups: int) -> int:
    return min(100_000, _GENERATION_BUDGET // groups)


class Batch:
    """`seed` is None for a model without chance; its lanes are then the scenarios of `parameters`."""

    def __init__(
        self,
        model: Model,
        parameters: Parameters,
        lanes: int,
        seed: np.random.SeedSequence | None = None,
        recorder: Recorder | None = None,
        own_sampler: bool = False,
    ) -> None:
        self.model, self.parameters, self.lanes, self.recorder = model, parameters, lanes, recorder
        # Deaths have a stream of their own, so that drawing them never shifts the epidemic's draws.
        streams = [np.random.Generator(np.random.SFC64(s)) for s in seed.spawn(2)] if seed else []
        dice: list[Draw] = [
            partial(binomial, stream) if own_sampler else stream.binomial for stream in streams
        ]
        self.people = People(parameters, lanes, dice[0] if dice else None)
        self._draw_deaths: Draw = dice[1] if dice else np.multiply
        self._policy = Policy(parameters, lanes)
        self._stepper = model.stepper(parameters)
        self._ledger = Ledger(self.people.infectious)
        self._ward = Ward(parameters, lanes) if parameters.has_hospital else None
        self._by_generation = model.clock == "generation"
        self._vaccines = [(i, m) for i, m in enumerate(parameters.measures) if m.doses_per_day.any()]
        self._deaths = np.zeros_like(self.people.infectious)
        self._lockdown_days = np.zeros((len(parameters.size) + 1, lanes))
        self._lockdown_in_tail = np.zeros_like(self._lockdown_days)
        self._conditions: Conditions | None = None
        #: Per lane: 1 while its clock runs. Only generation models and runaway growth stop early.
        self._running: Array = np.ones(lanes)
        self._stops_early = self._by_generation or not model.immunity
        self._step, self._stopped_at = 0, np.zeros(lanes, int)
        self._may_drop = (
            model.random
            and not parameters.measures
            and not parameters.has_hospital
            and not (recorder and recorder.sample_lanes)
        )

    @property
    def last_step(self) -> Array:
        """For each lane of a model without chance, the last step that it took."""
        return np.where(self._running, self._step, self._stopped_at)

    def run(self, job: Job) -> dict[str, Array]:
        """The outcomes of each lane, with the lane as last axis."""
        groups = len(self.parameters.size)
        steps = most_generations(groups) if self._by_generation else self.parameters.days
        self._account(self.people.infectious, self._policy.on_day(0.0), starting=True)
        for step in range(1, steps + 1):
            job.check()
            if not self._any_left():
                break
            self._advance(step)
        return self._outcomes()

    def _advance(self, step: int) -> None:
        people, days = self.people, self.parameters.step_days
        conditions = self._conditions_of(step)
        if conditions is not self._conditions:
            self._conditions = conditions
            self._stepper.prepare(conditions)
        new = self._stepper.advance(people)
        if self.parameters.measures:
            elapsed = days * self._running if self._stops_early else 1.0
            self._count_lockdown(conditions.locked_down * elapsed)
            for index, measure in self._vaccines if self.model.immunity else ():
                people.vaccinate(measure, measure.doses_per_day * conditions.strength[index] * elapsed)
        self._ledger.record(step, new, people.infectious)
        self._step = step
        self._account(new, conditions)

    def _count_lockdown(self, days: Array) -> None:
        if self.model.random or not self._by_generation:
            self._lockdown_days += days
            return
        # The long tail of fractions of a person counts only if the epidemic comes back from it.
        self._lockdown_in_tail += days
        real = self._ledger.infectious >= 0.5
        self._lockdown_days += self._lockdown_in_tail * real
        self._lockdown_in_tail *= ~real

    def _conditions_of(self, step: int) -> Conditions:
        if not self.parameters.measures:
            return self._policy.on_day(0.0)
        day = (step - 1) * self.parameters.step_days if self._by_generation else float(step - 1)
        if self._policy.triggered:
            load = self._ward.load if self._ward else np.zeros(self.lanes)
            self._policy.watch(day, {"infectious": self._ledger.infectious, "hospital": load})
        if self._by_generation:
            return self._policy.over(np.asarray(day), self.parameters.step_days)
        return self._policy.on_day(day)

    def _account(self, new: Array, conditions: Conditions, starting: bool = False) -> None:
        """Follow the newly infected to hospital and to death, and record the step."""
        parameters, people = self.parameters, self.people
        flows = {"new": new}
        if self._policy.treats:
            fatality = np.minimum(parameters.fatality * conditions.fatality_factor, 1.0)
            flows["dying"] = new * fatality
            self._deaths += self._draw_deaths(new, fatality) if self.model.random else flows["dying"]
        if self._ward:
            flows["admitted"] = new * np.minimum(parameters.hospital_share * conditions.hospital_factor, 1.0)
            self._ward.admit(np.add.reduce(flows["admitted"]))
        if self.recorder is None:
            return
        if not self._by_generation:
            flows["infectious"] = people.infectious
            if people.latent is not None:
                flows["latent"] = people.latent
        if people.protected is not None:
            flows["protected"] = people.protected
        if parameters.measures:
            flows["strength"] = conditions.strength * (0.0 * self._running if starting else self._running)
        self.recorder.record(flows)

    def _infected_now(self) -> Array:
        latent = None if self._by_generation else self.people.latent
        return self._ledger.infectious if latent is None else self._ledger.infectious + latent.sum(axis=0)

    def _any_left(self) -> bool:
        """Stop the lanes that are over, and say whether any is not."""
        if self._may_drop:
            infected = self._infected_now()
            live = np.count_nonzero(infected)
            if 0 < live < _DROP_WHEN_LIVE_SHARE_BELOW * len(infected):
                lanes = np.flatnonzero(infected)
                self.people.keep(lanes)
                self._ledger.keep(lanes)
            return bool(live)
        if self._by_generation:
            running = self._ledger.infectious > EXTINCT
        elif not self.model.immunity:
            running = (self._infected_now() < RUNAWAY) & (self._running > 0)
        else:
            return True
        live = np.count_nonzero(running)
        if live < np.count_nonzero(self._running):
            self._stopped_at = self.last_step
            self._running = running.astype(float)
            self.people.halt(running)
        return bool(live)

    def _outcomes(self) -> dict[str, Array]:
        outcomes = self._ledger.outcomes(self.parameters.step_days)
        if not self._policy.treats:
            self._deaths = self._draw_deaths(outcomes["infections"], self.parameters.fatality)
        outcomes["deaths"] = self._deaths
        outcomes["infected_at_end"] = self._ledger.spread_out(self._infected_now())
        if self.parameters.measures:
            outcomes["lockdown_days"] = self._lockdown_days
        if self._ward:
            for _ in range(self._ward.steps_to_empty if self._by_generation else 0):
                self._ward.admit(np.zeros(self.lanes))
            outcomes |= self._ward.outcomes()
        return outcomes
