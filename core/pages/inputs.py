"""A scenario's inputs in words and tables, and how two scenarios differ."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from core import wording
from core.analysis.snapshot import Snapshot
from core.analysis.spectrum import spectral_radius
from core.files.table import Cell, Table
from core.measure import TRIGGERS, Measure
from core.pages.common import when
from core.scenario import Group, Scenario
from core.settings import settings_of
from core.version import VERSION

_PLAIN_FIELDS = {
    "enabled": "switched on",
    "groups": "groups",
    "lockdown": "counts as lockdown",
    "dose_order": "order of doses",
    "trigger": "trigger",
}


def measure_effects(measure: Measure) -> str:
    effects = []
    who = "" if measure.groups is None else f" involving {wording.listed(measure.groups) or 'nobody'}"
    if isinstance(measure.contacts, tuple):
        effects.append(f"contacts{who} changed cell by cell")
    elif measure.contacts != 1:
        effects.append(f"contacts{who} × {wording.number(measure.contacts)}")
    if np.any(measure.extra_removal):
        shares = dict.fromkeys(wording.percent(f(measure.extra_removal)) for f in (np.min, np.max))
        effects.append(f"{' to '.join(shares)} of cases isolated a day")
    for factor, what in ((measure.fatality_factor, "deaths"), (measure.hospital_factor, "admissions")):
        if factor != 1:
            effects.append(f"{what} × {wording.number(factor)}")
    if measure.doses_per_day:
        order = f", first to {measure.dose_order[0]}" if measure.dose_order else ""
        efficacy = wording.percent(measure.efficacy)
        effects.append(f"{wording.people(measure.doses_per_day)} doses a day, {efficacy} effective{order}")
    if measure.season_strength:
        swing = wording.percent(measure.season_strength)
        effects.append(f"contacts swing by {swing}, peaking on day {measure.season_peak_day:g}")
    return "; ".join(effects) or "no effect yet"


def measure_timing(measure: Measure, scenario: Scenario) -> str:
    text = f"from {when(scenario, measure.start_day)}"
    text += "" if measure.end_day is None else f" until {when(scenario, measure.end_day)}"
    if measure.trigger:
        text += f", when {TRIGGERS[measure.trigger]} pass {wording.people(measure.trigger_level)}"
        ends = [f"for {wording.counted(measure.duration_days, 'day')}"] if measure.duration_days else []
        if measure.release_level is not None:
            ends.append(f"until they fall below {wording.people(measure.release_level)}")
        text += ", " + " or ".join(ends) if ends else ""
    return text + (f", fading in over {measure.fade_in_days:g} days" if measure.fade_in_days > 1 else "")


def measure_outcome(scenario: Scenario, index: int) -> str:
    """The R0 that results once a measure is at full strength, together with those that overlap it."""
    measure = scenario.measures[index]
    if not measure.enabled:
        return "This measure is switched off."
    last_day = np.inf if measure.end_day is None else measure.end_day - 1
    day = int(min(measure.start_day + max(measure.fade_in_days - 1, 0), last_day))
    if measure.season_strength:
        day += round((measure.season_peak_day - day) % 365) if measure.end_day is None else 0
    strengths = np.array(
        [1.0 if m is measure else _scheduled_strength(m, day) for m in scenario.active_measures]
    )
    others = [
        m.name for m, s in zip(scenario.active_measures, strengths, strict=True) if s and m is not measure
    ]
    alone = np.array([float(m is measure) for m in scenario.active_measures])
    before, single, joint = (
        wording.near_one(spectral_radius(Snapshot.of(scenario, day, strength).per_case))
        for strength in (0 * alone, alone, strengths)
    )
    text = (
        f"Alone, it takes R0 from {before} to {single}."
        if before != single
        else f"Alone, it leaves R0 at {before}."
    )
    if not others:
        return text
    return (
        f"{text} On {when(scenario, day)} it overlaps {wording.listed(others)}. Their factors multiply: "
        f"R0 is {joint}."
    )


def _scheduled_strength(measure: Measure, day: int) -> float:
    if measure.trigger or day < measure.start_day or (measure.end_day is not None and day >= measure.end_day):
        return 0.0
    return min(1.0, (day - measure.start_day + 1) / max(measure.fade_in_days, 1))


def input_tables(scenario: Scenario) -> list[Table]:
    settings: list[list[Any]] = [
        ["Scenario", scenario.name, ""],
        ["Model", scenario.rules.title, scenario.model],
    ]
    for key, declared in settings_of(Scenario).items():
        value = getattr(scenario, key)
        if scenario.has_hospital or not (key.startswith("hospital") or key == "beds"):
            settings.append(
                [declared.label, Cell(value, declared.display(value)), "" if key == "seed" else declared.unit]
            )
    if scenario.start_date:
        settings.append(["Start date", scenario.start_date, ""])
    settings.append(["ShieldLab version", VERSION, ""])
    columns = settings_of(Group)
    groups = [
        [g.name, *(Cell(getattr(g, k), s.display(getattr(g, k))) for k, s in columns.items())]
        for g in scenario.groups
    ]
    tables = [
        Table("Settings", ("Setting", "Value", "Unit"), settings),
        Table("Groups", ("Group", *(declared.label for declared in columns.values())), groups),
        _square("Who infects whom, per case", scenario, scenario.per_case),
    ]
    if scenario.measures:
        rows = [
            [m.name, "on" if m.enabled else "off", measure_effects(m), measure_timing(m, scenario)]
            for m in scenario.measures
        ]
        tables.append(Table("Measures", ("Measure", "Switch", "Effect", "When"), rows))
    by_cell = [m for m in scenario.measures if isinstance(m.contacts, tuple)]
    return tables + [
        _square(f"Factors of {m.name}", scenario, m.contact_factors(scenario.names)) for m in by_cell
    ]


def _square(title: str, scenario: Scenario, cells: Any) -> Table:
    rows = [[name, *row] for name, row in zip(scenario.names, cells, strict=True)]
    return Table(title, ("The row infects the column", *scenario.names), rows)


def differences(scenario: Scenario, base: Scenario) -> list[str]:
    """Each input of `scenario` that is not as in `base`."""
    found = [f'the model "{scenario.rules.title}"'] if scenario.model != base.model else []
    if scenario.start_date != base.start_date:
        found.append(f"start date {scenario.start_date or 'none'}")
    found += _changed_settings(scenario, base, "")
    if scenario.names != base.names:
        found.append(f"other groups ({wording.listed(scenario.names)})")
    else:
        for group, other in zip(scenario.groups, base.groups, strict=True):
            found += _changed_settings(group, other, f"{group.name}: ")
        cells = np.argwhere(scenario.matrix != base.matrix)
        found += (
            [f"{len(cells):,} other cells in the matrix"]
            if len(cells) > 4
            else [
                f"{scenario.names[i]} → {scenario.names[j]} = {scenario.matrix[i, j]:.6g} (not "
                f"{base.matrix[i, j]:.6g})"
                for i, j in cells
            ]
        )
    return found + list(_changed_measures(scenario, base))


def _changed_settings(new: Any, old: Any, prefix: str) -> Iterator[str]:
    kind: Any = type(new)
    for key, declared in settings_of(kind).items():
        value, before = getattr(new, key), getattr(old, key)
        if value != before:
            several = isinstance(value, tuple) or isinstance(before, tuple)
            change = "differs" if several else f"{declared.display(value)} (not {declared.display(before)})"
            yield f"{prefix}{declared.label.lower()} {change}"


def _changed_measures(scenario: Scenario, base: Scenario) -> Iterator[str]:
    unmatched = list(base.measures)
    for measure in scenario.measures:
        other = next((m for m in unmatched if m.name == measure.name), None)
        if other is None:
            yield f"{measure.name} added" + ("" if measure.enabled else " (off)")
            continue
        unmatched.remove(other)
        yield from _changed_settings(measure, other, f"{measure.name}: ")
        for field in fields(Measure):
            value = getattr(measure, field.name)
            if field.name in _PLAIN_FIELDS and value != getattr(other, field.name):
                text = {True: "yes", False: "no", None: "none" if field.name == "trigger" else "all"}.get(
                    value, value
                )
                yield (
                    f"{measure.name}: {_PLAIN_FIELDS[field.name]}: "
                    f"{wording.listed(text) if isinstance(text, tuple) else text}"
                )
    yield from (f"no {measure.name}" for measure in unmatched)
