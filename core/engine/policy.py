"""Which measures are in force in each lane, and the conditions that result."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.arrays import Array, frozen
from core.engine.parameters import Parameters
from core.measure import DAYS_A_YEAR

_NO_TESTING, _UNTREATED = frozen([[0.0]]), frozen([[1.0], [1.0]])


@dataclass(frozen=True, eq=False)
class Conditions:
    """The joint effect of the measures. The last axis is the lane, or has length one where all agree."""

    strength: Array  # a row a measure, from 0 to 1
    contacts: Array  # a factor a cell
    extra_removal: Array  # a row a group
    fatality_factor: Array
    hospital_factor: Array
    locked_down: Array  # a row a group and one for anyone: the share of the step spent in lockdown

    def removal(self, parameters: Parameters) -> Array:
        return parameters.recovery + self.extra_removal

    def case_factor(self, parameters: Parameters) -> Array:
        """By how much infections per case change: fewer contacts, and fewer days to make them."""
        return self.contacts * (parameters.recovery / self.removal(parameters))[:, None]

    def per_case(self, parameters: Parameters) -> Array:
        return parameters.per_case * self.case_factor(parameters)


class Policy:
    def __init__(self, parameters: Parameters, lanes: int) -> None:
        self._parameters = parameters
        measures = parameters.measures
        self.triggered = [index for index, measure in enumerate(measures) if measure.trigger]
        width = lanes if self.triggered else parameters.count

        def rows(values: list[Array]) -> Array:
            return np.array([np.broadcast_to(row, width) for row in values]).reshape(len(measures), width)

        # A measure is in force while since <= day < until.
        self._since = rows([m.start_day for m in measures])
        self._until = rows([m.end_day for m in measures])
        self._until[self.triggered] = -1.0
        self._fade = rows([np.maximum(m.fade_in_days, 1.0) for m in measures])
        # A fixed order of factors, so that the order of the measures cannot change even the last digit.
        changing = [index for index, m in enumerate(measures) if (m.contacts != 1).any()]
        self._changing_contacts = sorted(changing, key=self._canonical_order)
        self._testing = [index for index, m in enumerate(measures) if m.extra_removal.any()]
        self._seasonal = [index for index, m in enumerate(measures) if m.season_strength.any()]
        self._treating = [index for index, m in enumerate(measures) if (m.treatment != 1).any()]
        self._strength_bytes = b""
        self._last_contacts: dict[bytes, tuple[Array, Array]] = {}
        self._unseasoned = self._combine(np.zeros((len(measures), 1)))

    def _canonical_order(self, index: int) -> bytes:
        measure = self._parameters.measures[index]
        return measure.contacts.tobytes() + measure.start_day.tobytes() + measure.fade_in_days.tobytes()

    @property
    def treats(self) -> bool:
        return bool(self._treating)

    def watch(self, day: Any, levels: dict[str, Array]) -> None:
        """Start and end triggered measures, in each lane on its own state."""
        day = np.ceil(day)  # measures run in whole days, even where generations do not
        for index in self.triggered:
            measure = self._parameters.measures[index]
            assert measure.trigger is not None
            level, since, until = levels[measure.trigger], self._since[index], self._until[index]
            running = day < until
            if measure.releases and np.count_nonzero(ending := running & (level < measure.release_level)):
                np.copyto(until, day, where=ending)
            firing = (level > measure.trigger_level) > running
            if np.count_nonzero(firing):
                firing &= (measure.start_day <= day) & (day < measure.end_day)
                np.copyto(since, day, where=firing & (until < day))  # an extension does not fade in again
                np.copyto(until, np.minimum(day + measure.duration_days, measure.end_day), where=firing)

    def on_day(self, day: Any) -> Conditions:
        """The same object for as long as nothing changes, so that callers can keep what they derive."""
        if not self._parameters.measures:
            return self._unseasoned
        elapsed = day - self._since
        strength = np.minimum(np.maximum(elapsed + 1, 0.0) / self._fade, day < self._until)
        if (fingerprint := strength.tobytes()) != self._strength_bytes:
            self._strength_bytes = fingerprint
            same = strength.shape[1] > 1 and (strength == strength[:, :1]).all()
            self._unseasoned = self._combine(strength[:, :1] if same else strength)
        return self._in_season(self._unseasoned, day)

    def at_strength(self, strength: Array, day: float) -> Conditions:
        """The conditions on a day on which the measures have these strengths."""
        return self._in_season(self._combine(strength), day)

    def over(self, first_day: Array, length: Array) -> Conditions:
        """The average over the days of a generation, so that even a short measure counts for its share."""
        if not self._parameters.measures:
            return self._unseasoned
        if not self._changes_between(np.floor(first_day), first_day + length):
            return self.on_day(np.floor(first_day))
        parts: dict[Conditions, Any] = {}
        for offset in range(int(np.ceil((first_day % 1 + length).max()))):
            day = np.floor(first_day) + offset
            start = np.maximum(day, first_day)
            share = np.maximum(np.minimum(day + 1, first_day + length) - start, 0) / length
            if share.any():
                conditions = self.on_day(day)
                parts[conditions] = parts.get(conditions, 0.0) + share
        if len(parts) == 1:
            return next(iter(parts))

        def mean(value: Any) -> Array:
            first = value(next(iter(parts)))  # averaging the differences keeps an unchanged value exact
            return np.asarray(first + sum((value(part) - first) * share for part, share in parts.items()))

        return Conditions(
            strength=mean(lambda part: part.strength),
            contacts=mean(lambda part: part.case_factor(self._parameters)),
            extra_removal=np.zeros((1, 1)),
            fatality_factor=mean(lambda part: part.fatality_factor),
            hospital_factor=mean(lambda part: part.hospital_factor),
            locked_down=mean(lambda part: part.locked_down),
        )

    def _changes_between(self, first: Array, last: Array) -> bool:
        touches = (self._since < last) & (self._until > first)
        steady = (self._since + self._fade - 1 <= first) & (self._until >= last)
        steady[self._seasonal] = False
        return bool(np.count_nonzero(touches > steady))

    def _combine(self, strength: Array) -> Conditions:
        measures = self._parameters.measures
        contacts, locked = self._contacts_at(strength)
        removal, treatment = _NO_TESTING, _UNTREATED
        for index in self._testing:
            removal = removal + measures[index].extra_removal * strength[index]
        for index in self._treating:
            factors = _part_way(measures[index].treatment, strength[index])
            treatment = factors if treatment is _UNTREATED else treatment * factors
        return Conditions(strength, contacts, removal, treatment[0], treatment[1], locked)

    def _contacts_at(self, strength: Array) -> tuple[Array, Array]:
        """The contact factors and who is locked down. Kept, as they hold while other measures fade in."""
        fingerprint = strength.take(self._changing_contacts, axis=0).tobytes()
        if fingerprint not in self._last_contacts:
            contacts, locked = np.ones((1, 1, 1)), np.zeros((len(self._parameters.size) + 1, 1), bool)
            for index in self._changing_contacts:
                if strength[index].any():
                    measure = self._parameters.measures[index]
                    contacts = contacts * _part_way(measure.contacts, strength[index])
                    locked = locked | (measure.locks_down & (strength[index] > 0))
            self._last_contacts = {fingerprint: (contacts, locked.astype(float))}
        return self._last_contacts[fingerprint]

    def _in_season(self, base: Conditions, day: Any) -> Conditions:
        contacts = base.contacts
        for index in self._seasonal:
            measure = self._parameters.measures[index]
            phase = (day - measure.season_peak_day) * (2 * np.pi / DAYS_A_YEAR)
            if np.count_nonzero(swing := measure.season_strength * base.strength[index]):
                contacts = contacts * (1 + swing * np.cos(phase))
        if contacts is base.contacts:
            return base
        return Conditions(
            base.strength, contacts, base.extra_removal, base.fatality_factor, base.hospital_factor,
            base.locked_down,
        )  # fmt: skip


def _part_way(factor: Array, strength: Array) -> Array:
    return (1 - strength) + strength * factor
