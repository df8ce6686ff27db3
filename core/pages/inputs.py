"""A scenario's inputs in words and tables, and how two scenarios differ."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from core import wording
from core.files.table import Cell, Table
from core.measure import Measure
from core.pages.measures import measure_effects, measure_timing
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


def input_tables(scenario: Scenario) -> list[Table]:
    settings: list[list[Any]] = [
        ["Scenario", scenario.name, ""],
        ["Model", scenario.rules.title, ""],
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
