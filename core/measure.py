"""A policy: when it is in force, and what it changes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.arrays import Array
from core.errors import InputError, located, shown, unknown
from core.limits import MAX_DAYS
from core.matrix import Rows, check_matrix
from core.settings import (
    check_flag,
    check_list,
    check_name,
    check_settings,
    check_text,
    check_unique,
    setting,
    settings_of,
    store,
)

TRIGGERS = {"hospital": "people in hospital", "infectious": "people infectious"}
DAYS_A_YEAR = 365


@dataclass(frozen=True, kw_only=True)
class Measure:
    # fmt: off
    name: str = "Measure"
    enabled: bool = True
    start_day: int = setting(0, "Starts on day", "counted from 0",
        "The first day it is in force. With a trigger, the first day it can fire.", MAX_DAYS, whole=True)
    end_day: int | None = setting(None, "Ends on day", "counted from 0",
        "The first day it is no longer in force.", MAX_DAYS, whole=True, blank="never")
    fade_in_days: float = setting(0.0, "Fades in over", "days",
        "It gains strength evenly, and is at full strength on the last of these days.", MAX_DAYS)

    contacts: float | Rows = setting(1.0, "Contacts multiplied by", "times",
        "0.25 leaves a quarter of the contacts; 1 changes nothing; above 1 adds contacts.", 1000,
        several=True)
    groups: tuple[str, ...] | None = None  # `contacts` covers the cells that involve these; None is everyone
    lockdown: bool = True  # whether days on which it cuts contacts count as days of lockdown
    extra_removal: float | tuple[float, ...] = setting(0.0, "Found and isolated", "a day",
        "The share of infectious people found and isolated each day, on top of those who recover.", 1,
        share=True, several=True)
    fatality_factor: float = setting(1.0, "Deaths multiplied by", "times",
        "Applies to the fatality of people infected while the measure is in force.", 1000)
    hospital_factor: float = setting(1.0, "Admissions multiplied by", "times",
        "Applies to the hospital share of people infected while the measure is in force.", 1000)
    doses_per_day: float = setting(0.0, "Doses", "doses a day",
        "One dose a person, given to people who are neither infected, immune nor vaccinated.", 1e12)
    efficacy: float = setting(1.0, "Efficacy", "of the vaccinated",
        "This share of the vaccinated become fully immune; the rest gain nothing.", 1, share=True)
    dose_order: tuple[str, ...] | None = None  # who is served first; None is every group, from the top
    season_strength: float = setting(0.0, "Seasonal swing", "up and down",
        "Contacts rise by this share on the peak day, and fall by it half a year later.", 1, share=True)
    season_peak_day: float = setting(0.0, "Peaks on day", "counted from 0",
        "The day on which the disease spreads best, and again every 365 days.", MAX_DAYS)

    trigger: str | None = None  # a key of TRIGGERS
    trigger_level: float = setting(0.0, "Starts above", "people",
        "The measure starts when the watched number is above this level.", 1e13)
    release_level: float | None = setting(None, "Ends below", "people",
        "The measure ends when the watched number is below this level.", 1e13, blank="not used")
    duration_days: int | None = setting(None, "Ends after", "days",
        "The measure ends this long after it fired. It can then fire again.", MAX_DAYS, low=1, whole=True,
        blank="not used")
    # fmt: on

    def __post_init__(self) -> None:
        with located(f"Measure {shown(self.name)}"):
            store(self, "name", check_name(self.name))
            check_settings(self)
            check_flag(self.enabled, "enabled")
            check_flag(self.lockdown, "lockdown")
            if self.end_day is not None and self.end_day <= self.start_day:
                raise InputError(
                    "It must end after it starts, "
                    f"not on day {self.end_day} (end_day) when it starts on day {self.start_day}."
                )
            self._check_trigger()

    def checked_for(self, names: Sequence[str]) -> "Measure":
        """This measure, with the fields that depend on the groups checked against them."""
        declared = settings_of(Measure)
        contacts, removal = declared["contacts"], declared["extra_removal"]
        checked: dict[str, Any] = {}
        with located(f"Measure {shown(self.name)}"):
            if _is_list(self.contacts):
                checked["contacts"] = check_matrix(self.contacts, names, contacts, "contacts")
            else:
                checked["contacts"] = contacts.check(self.contacts, "contacts")
            if _is_list(self.extra_removal):
                shares = check_list(self.extra_removal, "extra_removal")
                if len(shares) != len(names):
                    raise InputError(
                        f"extra_removal needs one number a group: {len(names)} in all, not {len(shares)}."
                    )
                checked["extra_removal"] = tuple(removal.check(share, "extra_removal") for share in shares)
            else:
                checked["extra_removal"] = removal.check(self.extra_removal, "extra_removal")
            for key in ("groups", "dose_order"):
                checked[key] = _check_group_names(getattr(self, key), names, key)
        return replace(self, **checked)

    @property
    def changes_with_time(self) -> bool:
        timed = self.start_day or self.end_day or self.trigger or self.fade_in_days > 1
        return bool(timed or self.season_strength or self.doses_per_day)

    def contact_factors(self, names: Sequence[str]) -> Array:
        """The factor for each cell at full strength. A cell between two chosen groups is covered once."""
        factors = np.broadcast_to(np.asarray(self.contacts, float), (len(names), len(names)))
        if self.groups is None:
            return factors
        chosen = np.array([name in self.groups for name in names])
        return np.where(chosen[:, None] | chosen[None, :], factors, 1.0)

    def _check_trigger(self) -> None:
        if self.trigger is None:
            if self.trigger_level or self.release_level is not None or self.duration_days is not None:
                raise InputError("trigger_level, release_level and duration_days need a trigger.")
        elif check_text(self.trigger, "trigger") not in TRIGGERS:
            raise unknown("trigger", self.trigger, TRIGGERS)
        if self.release_level is not None and self.release_level > self.trigger_level:
            raise InputError(
                "The level at which it ends (release_level) must not be above the level at which it starts "
                "(trigger_level)."
            )


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple | np.ndarray)


def _check_group_names(value: object, names: Sequence[str], key: str) -> tuple[str, ...] | None:
    if value is None:
        return None
    chosen = check_list(value, key)
    with located(key):
        for name in chosen:
            if name not in names:
                raise unknown("group", name, names)
        check_unique(list(chosen), "Entries")
    return chosen
