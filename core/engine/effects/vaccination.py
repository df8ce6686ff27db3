"""Doses go, group after group, to people who have had none."""

from dataclasses import dataclass

import numpy as np

from core.basics.arrays import Array, ratio
from core.engine.effects.base import Move, MovingRule
from core.engine.people import People, Pool


@dataclass(frozen=True, eq=False)
class VaccinationRule(MovingRule):
    doses_per_day: Array
    efficacy: Array
    efficacy_severe: Array
    dose_delay_days: Array
    uptake: Array
    doses_reach: str
    vaccine_action: str
    dose_order: list[int]

    def acts(self) -> bool:
        return bool(self.doses_per_day.any())

    @property
    def treats(self) -> bool:
        return bool(self.efficacy_severe.any())

    def start(self, people: People, step_days: Array) -> Move:
        return _Campaign(self, people, step_days).give


class _Campaign:
    def __init__(self, rule: VaccinationRule, people: People, step_days: Array) -> None:
        self._rule, self._people = rule, people
        self._leaky, self._to_everyone = rule.vaccine_action == "leaky", rule.doses_reach == "everyone"
        people.allow_vaccination(self._to_everyone)
        self._pool = people.pool(
            1 - rule.efficacy if self._leaky else None, 1 - rule.efficacy_severe if rule.treats else None
        )
        self._wait = _Wait(people, rule.dose_delay_days / step_days) if rule.dose_delay_days.any() else None
        self._part_dose: Array | float = 0.0
        self._order = np.array(rule.dose_order, int)
        wanted = rule.uptake * people.size
        #: By group, the doses that are still wanted. None if the people must run out first.
        self._wanted: Array | None = None
        if (rule.uptake < 1).any() or people.recovered is not None:
            self._wanted = np.round(wanted) if people.whole else wanted

    def give(self, strength: Array, days: Array | float) -> None:
        people, given = self._people, self._share_out(self._doses(strength, days))
        if np.count_nonzero(given):
            given = people.take_doses(given, self._to_everyone)
        if np.count_nonzero(ready := self._wait.step(given) if self._wait else given):
            immune = 0 * ready if self._leaky else people.draw(ready, self._rule.efficacy)
            people.protect(immune)
            self._pool.count = self._pool.count + (ready - immune)

    def _doses(self, strength: Array, days: Array | float) -> Array:
        doses = self._rule.doses_per_day * strength * days
        if not self._people.whole:
            return doses
        owed = doses + self._part_dose
        doses = np.floor(owed + 1e-9)
        self._part_dose = owed - doses
        return doses

    def _share_out(self, doses: Array) -> Array:
        people, order = self._people, self._order
        given = np.zeros(people.unvaccinated.shape, people.unvaccinated.dtype)
        if not np.count_nonzero(doses):
            return given
        waiting = people.without_a_dose if self._to_everyone else people.unvaccinated
        waiting = (waiting if self._wanted is None else np.minimum(waiting, self._wanted)).take(order, 0)
        ahead = np.add.accumulate(waiting) - waiting
        given[order] = np.minimum(np.maximum(doses - ahead, 0), waiting)
        if self._wanted is not None:
            self._wanted = self._wanted - given
        return given


class _Wait:
    """Those whose dose does not work yet. They share one risk, so one pool and its shares by date will do."""

    def __init__(self, people: People, steps: Array) -> None:
        self._people, self._pool = people, Pool(np.zeros_like(people.unvaccinated), fades=False)
        people.pools.append(self._pool)
        groups, lanes = people.unvaccinated.shape
        whole, part = np.divmod(steps, 1)
        self._due = np.zeros((int(whole.max()) + 2, groups, lanes))  # a ring, by step
        #: For each wait in whole steps, the share of each lane's people who have it.
        self._shares = [
            (wait, share)
            for wait in range(len(self._due))
            if (share := (whole == wait) * (1 - part) + (whole == wait - 1) * part).any()
        ]
        self._step = 0

    def step(self, dosed: Array) -> Array:
        """Take in these people, and let out those whose time has come."""
        pool, due = self._pool, self._due
        self._step += 1
        if not (np.count_nonzero(pool.count) or np.count_nonzero(dosed)):
            return dosed
        due *= ratio(pool.count, np.add.reduce(due))  # less those infected meanwhile
        for wait, share in self._shares:
            due[(self._step + wait) % len(due)] += dosed * share
        waiting, now = pool.count + dosed, due[self._step % len(due)]
        ready = np.minimum(now.round().astype(dosed.dtype) if self._people.whole else now, waiting)
        pool.count, now[:] = waiting - ready, 0.0
        return np.asarray(ready)
