"""Everything about one measure, in sections that open where they are in use."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QToolButton, QWidget

from core.edits.measures import with_measure_values, with_start_day, with_trigger
from core.measure import TRIGGERS, Measure
from core.pages.common import when
from core.scenario import Scenario
from core.settings import settings_of
from gui.document import Document
from gui.editors.bound import BoundForm
from gui.editors.matrix import SquareView
from gui.editors.measure_parts import FactorsModel, GroupList, RemovalModel
from gui.widgets.basics import Choice, boxed, button, column, having, row, tick_box
from gui.widgets.fields import NumberField

_SCOPES = {"all": "Everyone", "groups": "Chosen groups", "cells": "Cell by cell"}
_STARTS = {None: "On a set day"} | {key: f"When {what} pass a level" for key, what in TRIGGERS.items()}
_BLANK = Measure()


class _Section(QWidget):
    def __init__(self, title: str, form: BoundForm, in_use: Callable[[Measure], object]) -> None:
        super().__init__()
        self.form, self.in_use = form, in_use
        self.header = having(
            QToolButton(),
            text=title,
            checkable=True,
            toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon,
        )
        self.header.setProperty("kind", "section")
        self.header.toggled.connect(self._open)
        self.setLayout(column(self.header, form, spacing=0))
        self._open(False)

    @Slot(bool)
    def _open(self, opened: bool) -> None:
        self.header.setArrowType(Qt.ArrowType.DownArrow if opened else Qt.ArrowType.RightArrow)
        self.form.setVisible(opened)


class MeasureForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.index = document, 0
        self.numbers: dict[str, NumberField] = {}
        self.sections: dict[str, _Section] = {}
        self._top = BoundForm(document)
        self.name = self._top.bind_text(
            "Name",
            "What the measure is called on the plots.",
            lambda s: self._of(s).name,
            self._writer("name"),
        )
        self._build_timing()
        self._build_contacts()
        self._build_testing()
        self._section(
            "Treatment",
            lambda m: (m.fatality_factor, m.hospital_factor) != (1, 1),
            "fatality_factor",
            "hospital_factor",
        )
        self._build_vaccination()
        self._section("Seasons", lambda m: m.season_strength, "season_strength", "season_peak_day")
        self._layout = column(self._top, *self.sections.values(), None, spacing=3)
        self._layout.setContentsMargins(0, 0, 4, 0)
        self.setLayout(self._layout)

    @property
    def measure(self) -> Measure:
        return self._of(self._document.scenario)

    def _of(self, scenario: Scenario) -> Measure:
        """The measure being edited, or its namesake in the preset."""
        measures = self._document.scenario.measures
        own = measures[self.index] if self.index < len(measures) else _BLANK
        return (
            own if scenario is self._document.scenario else {m.name: m for m in scenario.measures}[own.name]
        )

    def _writer(self, key: str) -> Callable[[Scenario, Any], Scenario]:
        if key == "start_day":
            return lambda scenario, day: with_start_day(scenario, self.index, day)
        return lambda scenario, value: with_measure_values(scenario, self.index, **{key: value})

    def _set(self, **values: Any) -> None:
        label = f"Change {self.measure.name}"
        self._document.try_edit(label, lambda scenario: with_measure_values(scenario, self.index, **values))

    def _add(self, form: BoundForm, *keys: str) -> None:
        for key in keys:

            def read(scenario: Scenario, key: str = key) -> Any:
                value = getattr(self._of(scenario), key)
                return 0.0 if isinstance(value, tuple) else value

            self.numbers[key] = form.bind_number(settings_of(Measure)[key], read, self._writer(key))

    def _section(self, title: str, in_use: Callable[[Measure], object], *keys: str) -> BoundForm:
        form = BoundForm(self._document)
        self._add(form, *keys)
        self.sections[title] = _Section(title, form, in_use)
        return form

    def _build_timing(self) -> None:
        form = self._section("When", lambda _: True)
        self.trigger = Choice(
            "Starts", _STARTS, "With a trigger, each run watches its own state, and can fire again.", 20
        )
        self.trigger.chosen.connect(self._choose_trigger)
        form.add("Starts", self.trigger)
        self._add(
            form, "trigger_level", "release_level", "duration_days", "start_day", "end_day", "fade_in_days"
        )

    def _build_contacts(self) -> None:
        form = self._section("Contacts", lambda m: m.contacts != 1 or m.groups is not None)
        self.scope = Choice(
            "Applies to", _SCOPES, "For chosen groups, every contact that involves one of them, once.", 20
        )
        self.scope.chosen.connect(self._choose_scope)
        form.add("Applies to", self.scope)
        self.groups = GroupList("Groups", "Every contact that involves a ticked group is multiplied, once.")
        self.groups.ticked.connect(self._choose_groups)
        form.add("Contacts involving", self.groups)
        self._add(form, "contacts")
        self.factors = SquareView("Factor for each cell")
        self.factors.show_model(FactorsModel(self._document, lambda: self.index, self))
        form.add_wide(self.factors)
        form.add_wide(self.factors.reason)
        self.lockdown = tick_box(
            "Count its days as days of lockdown",
            lambda on: self._set(lockdown=on),
            "Only changes the tables.",
        )
        form.add_wide(self.lockdown)

    def _build_testing(self) -> None:
        form = self._section("Testing and isolation", lambda m: m.extra_removal != 0, "extra_removal")
        self.removal = SquareView("Share found and isolated in each group")
        self.removal.show_model(RemovalModel(self._document, lambda: self.index, self))
        self.by_group = tick_box("A different share for each group", self._choose_by_group)
        for widget in (self.removal, self.removal.reason, self.by_group):
            form.add_wide(widget)

    def _build_vaccination(self) -> None:
        form = self._section("Vaccination", lambda m: m.doses_per_day, "doses_per_day", "efficacy")
        self.order = GroupList(
            "Order of groups", "Ticked groups are served from the top; the others get no doses.", True
        )
        self.order.ticked.connect(self._choose_order)
        self.earlier = button("Earlier", self.order.move_current_up, "Serve the selected group earlier.")
        form.add("Order of groups", boxed(row((self.order, 1), self.earlier)))

    def show_measure(self, index: int, fresh: bool) -> None:
        """`fresh` says that another measure is shown than before, so that the sections start over."""
        self.index = index
        measure, names = self.measure, self._document.scenario.names
        self._top.follow()
        for section in self.sections.values():
            section.form.follow()
            if fresh:
                section.header.setChecked(bool(section.in_use(measure)))
        scope = (
            "cells" if isinstance(measure.contacts, tuple) else "all" if measure.groups is None else "groups"
        )
        by_group = isinstance(measure.extra_removal, tuple)
        self.trigger.choose(measure.trigger)
        self.scope.choose(scope)
        self.groups.show_groups(names, measure.groups or ())
        self.order.show_groups(names, names if measure.dose_order is None else measure.dose_order)
        self.lockdown.setChecked(measure.lockdown)
        self.by_group.setChecked(by_group)
        timing, contacts, testing = (
            self.sections[title].form for title in ("When", "Contacts", "Testing and isolation")
        )
        for key in ("trigger_level", "release_level", "duration_days"):
            timing.show_row(self.numbers[key], measure.trigger is not None)
        for key, if_triggered in (("start_day", "Can fire from day"), ("end_day", "Until day")):
            day, field = getattr(measure, key), self.numbers[key]
            dated = day is not None and self._document.scenario.start_date
            unit = when(self._document.scenario, day) if dated else field.setting.unit
            timing.relabel(field, if_triggered if measure.trigger else field.setting.label, unit)
        contacts.show_row(self.groups, scope == "groups")
        contacts.show_row(self.numbers["contacts"], scope != "cells")
        testing.show_row(self.numbers["extra_removal"], not by_group)
        for view, visible in ((self.factors, scope == "cells"), (self.removal, by_group)):
            view.setVisible(visible)
            if visible:
                view.fit()
                view.viewport().update()

    @Slot(object)
    def _choose_trigger(self, trigger: str | None) -> None:
        self._document.try_edit(
            "Change the trigger", lambda scenario: with_trigger(scenario, self.index, trigger)
        )

    @Slot(object)
    def _choose_scope(self, scope: str) -> None:
        measure, names = self.measure, self._document.scenario.names
        if scope == "cells":
            self._set(contacts=measure.contact_factors(names).tolist(), groups=None)
        else:
            groups = None if scope == "all" else measure.groups or names[-1:]
            self._set(contacts=float(np.min(measure.contacts)), groups=groups)

    @Slot(object)
    def _choose_groups(self, names: tuple[str, ...]) -> None:
        self._set(groups=names)

    @Slot(object)
    def _choose_order(self, names: tuple[str, ...]) -> None:
        self._set(dose_order=names)

    def _choose_by_group(self, by_group: bool) -> None:
        share = float(np.max(self.measure.extra_removal))
        self._set(extra_removal=[share] * len(self._document.scenario.groups) if by_group else share)
