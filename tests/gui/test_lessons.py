"""Follows each lesson by clicks and keys. Whatever a step quotes must then be on screen."""

import re

import pytest
from driving import (
    choose,
    click,
    click_button,
    click_cell,
    click_tab,
    pick,
    press,
    settle,
    show_view,
    type_cell,
    type_into,
    wait_until,
)
from PySide6.QtCore import QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QLabel

from core.files.table import text_of
from core.library.presets import is_preset
from gui.dialogs.help import PAGES, help_text


def topic(window, title):
    why = show_view(window, "Why")
    click_cell(
        why.topics, next(r for r in range(why.topics.count()) if why.topics.item(r).text() == title), 0
    )
    return why


def country(window, user):
    def answer(dialog):
        QTest.keyClicks(dialog.where.search, "Kenya")
        names = [dialog.what.item(row).text() for row in range(dialog.what.count())]
        click_cell(dialog.what, names.index("Flu pandemic (1918)"), 0)
        click(dialog.ok)

    user.dialogs.append(answer)
    press(window, "Ctrl+N")
    yield
    measures = window.editors.measures
    click_tab(window.editors.tabs, "Measures")
    choose(measures.add_menu, "Close schools")
    assert measures.form.measure.start_day == 30
    yield
    for day in ("5", "50"):
        type_into(measures.form.numbers["start_day"], day)
        yield
    click_tab(window.editors.tabs, "Disease")
    click_button(window, "Use R0's published range")
    yield


def shielding(window, _user):
    matrix = window.editors.matrix
    yield
    click(show_view(window, "Why").page_view.more)
    yield
    click(matrix.keep_totals)
    type_cell(matrix.view, 1, 0, "0.8")
    yield
    press(window, "Ctrl+Z")
    click(matrix.keep_totals)
    type_cell(matrix.view, 1, 0, "0.8")
    yield
    assert 2.75 < window.workspace.simulation.current.result.total("deaths") / 2347 < 3
    press(window, "Ctrl+Z")
    click(matrix.keep_totals)
    click_button(matrix, "What if?")
    stop_after_the_first_answer(window)
    deaths = window.results.what_if.current.mean["deaths"][-1]
    assert deaths[-1] < deaths[0] / 10 < deaths[0] < deaths.max() / 2
    yield


def stop_after_the_first_answer(window):
    wait_until(lambda: window.results.what_if.current is not None)
    press(window, "Ctrl+.")


def cashiers(window, _user):
    yield
    pick(window.editors.matrix.unit, "Contacts")
    yield
    click(window.results.curves.controls.per_head)
    _, customers, staff = (mark.y[-1] for mark in window.results.curves.page.figure.panels[0].marks)
    assert staff / customers == pytest.approx(20, rel=0.01)
    yield
    click(show_view(window, "Why").page_view.more)
    yield
    type_into(topic(window, "Who gets doses").doses, "1,000")
    yield


def over_70(window, user):
    def undo_the_lockdown(dialog):
        pick(dialog.findChild(QComboBox), "70 and over")
        type_into(dialog.form.fields[0], "0.1")

    yield
    topic(window, "Final size")
    yield
    user.dialogs.append(lambda dialog: type_into(dialog.name, "Shielded"))
    click_button(window, "Pin")
    yield
    user.dialogs.append(undo_the_lockdown)
    choose(window.editors.matrix.fill_menu, "Divide a group's contacts")
    yield
    show_view(window, "Compare")
    yield


@pytest.mark.parametrize(
    ("page", "lesson"),
    [("country", country), ("shielding", shielding), ("cashiers", cashiers), ("over-70", over_70)],
)
def test_each_step_shows_what_the_lesson_says(open_window, user, page, lesson):
    window = open_window("classic-sir")
    steps = [
        " ".join(step.split())
        for step in re.findall(r"^\d\. (.*(?:\n   .*)*)", help_text(page), re.MULTILINE)
    ]
    press(window, "F1")
    pick(window.help.pages, PAGES[page])
    if link := re.search(r"\((preset:.*?)\)", steps[0]):
        window.help.browser.anchorClicked.emit(QUrl(link[1]))
    window.help.close()
    window.activateWindow()
    wait_until(window.isActiveWindow)
    for step, _ in zip(steps, lesson(window, user), strict=True):
        settle(window)
        shown = [
            getattr(label, "whole", label.text())
            for label in window.findChildren(QLabel)
            if label.isVisible()
        ]
        shown += [
            text_of(cell)
            for table in window.results.current.page.tables
            for row in table.rows
            for cell in row
        ]
        for quote in re.findall("“(.*?)”", step):
            assert quote in " ".join(shown)


def test_every_link_leads_somewhere():
    links = [link for page in PAGES for link in re.findall(r"]\((\w+):(.*?)\)", help_text(page))]
    assert len(links) > 8
    assert [
        name for kind, name in links if not (is_preset(name) if kind == "preset" else name in PAGES)
    ] == []
