"""Scenarios as arrays. The last axis has an entry a scenario, so that a sweep advances as one batch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from core.arrays import Array, ratio

if TYPE_CHECKING:
    from core.measure import Measure
    from core.scenario import Scenario


def _stack(values: Sequence[Any]) -> Array:
    return np.ascontiguousarray(np.moveaxis(np.array(values, dtype=float), 0, -1))


def _field(owners: Sequence[Any], key: str, blank: float = np.inf) -> Array:
    return np.array([blank if (value := getattr(owner, key)) is None else value for owner in owners], float)


class MeasureParameters:
    """One measure across scenarios that agree on its trigger and order of doses."""

    def __init__(self, versions: Sequence[Measure], names: Sequence[str]) -> None:
        first = versions[0]
        self.trigger = first.trigger
        self.dose_order = [names.index(n) for n in (names if first.dose_order is None else first.dose_order)]
        self.start_day = _field(versions, "start_day")
        self.end_day = _field(versions, "end_day")
        self.fade_in_days = _field(versions, "fade_in_days")
        self.treatment = np.array([_field(versions, "fatality_factor"), _field(versions, "hospital_factor")])
        self.doses_per_day = _field(versions, "doses_per_day")
        self.efficacy = _field(versions, "efficacy")
        self.season_strength = _field(versions, "season_strength")
        self.season_peak_day = _field(versions, "season_peak_day")
        self.trigger_level = _field(versions, "trigger_level")
        self.release_level = _field(versions, "release_level", blank=-np.inf)
        self.releases = bool(np.isfinite(self.release_level).any())
        self.duration_days = _field(versions, "duration_days")
        self.extra_removal = _stack([np.broadcast_to(m.extra_removal, len(names)) for m in versions])
        contacts = _stack([measure.contact_factors(names) for measure in versions])
        self.contacts = contacts[:1, :1] if (contacts == contacts[:1, :1]).all() else contacts
        self.locks_down = _locked_down(contacts) & first.lockdown


def _locked_down(contacts: Array) -> Array:
    """Groups whose own contacts are cut; if there are none, those with any contact cut. Then: anyone."""
    cut = contacts < 1
    own = np.diagonal(cut).T
    groups = np.where(own.any(axis=0), own, cut.any(axis=0) | cut.any(axis=1))
    return np.vstack([groups, groups.any(axis=0)])


@dataclass(frozen=True, eq=False)
class Parameters:
    size: Array  # groups x scenarios, like the next four
    infected: Array
    immune: Array
    fatality: Array
    hospital_share: Array
    per_case: Array  # groups x groups x scenarios
    infectious_days: Array  # one a scenario, like the next five
    latent_days: Array
    step_days: Array
    hospital_delay_days: Array
    hospital_stay_days: Array
    beds: Array
    days: int
    measures: tuple[MeasureParameters, ...]

    @classmethod
    def of(cls, scenarios: Sequence[Scenario]) -> Parameters:
        """The scenarios must share their model, days, groups and list of measures; any number may differ."""
        by_group = ("size", "infected", "immune", "fatality", "hospital_share")
        single = (
            "infectious_days",
            "latent_days",
            "step_days",
            "hospital_delay_days",
            "hospital_stay_days",
            "beds",
        )
        measures = zip(*(scenario.active_measures for scenario in scenarios), strict=True)
        return cls(
            **{key: _stack([[getattr(g, key) for g in s.groups] for s in scenarios]) for key in by_group},
            **{key: _field(scenarios, key) for key in single},
            per_case=_stack([scenario.matrix for scenario in scenarios]),
            days=scenarios[0].days,
            measures=tuple(MeasureParameters(versions, scenarios[0].names) for versions in measures),
        )

    @property
    def count(self) -> int:
        return int(self.size.shape[1])

    @cached_property
    def per_person(self) -> Array:
        return ratio(1.0, self.size)

    @cached_property
    def per_head_per_day(self) -> Array:
        """The daily chance that one case in the row's group infects a given person in the column's."""
        return self.per_case / self.infectious_days * self.per_person

    @cached_property
    def recovery(self) -> Array:
        return 1 / self.infectious_days

    @cached_property
    def has_hospital(self) -> bool:
        return bool(self.hospital_share.any())
