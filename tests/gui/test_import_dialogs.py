import datetime
import sys
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from driving import choose, click, click_cell, press, pump, settle, type_into, type_text, wait_until
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit

from core.edits.pins import with_pin
from core.files.scenario_file import save_scenario
from core.library.presets import load_preset
from core.scenario.measure import Measure
from core.scenario.observed import Observed

MATRIX = ",0-69,70+\n0-69,4,2\n70+,1,3\n"
POPULATION = "age,people\n0-39,600\n40-69,400\n70+,3000\n"
SERIES = "date;place;deaths;care\n" + "".join(
    f"0{day}/03/2020;{place};{day * factor};1\n"
    for day in range(1, 7)
    for place, factor in (("A", 1), ("B", 10))
)


@pytest.fixture
def write(tmp_path):
    def write_(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write_


def read(dialog):
    wait_until(lambda: not dialog.runner.busy)
    pump()


def give(dialog, picker, path):
    type_into(picker.path, str(path))
    read(dialog)


def answer(dialog, choice, text):
    """Unlike `pick`, this does not touch the drop-down again: the answer may remove it."""
    assert choice.isVisible()
    choice.showPopup()
    index = choice.findText(text, Qt.MatchFlag.MatchStartsWith)
    choice.view().setCurrentIndex(choice.model().index(index, 0))
    QTest.keyClick(choice.view(), Qt.Key.Key_Return)
    dialog.activateWindow()
    read(dialog)


def finish(dialog):
    click(dialog.ok)
    read(dialog)
    assert not dialog.isVisible(), dialog.reason.text()


def drop(widget, *paths, text=None, at=(5, 5)):
    data = QMimeData()
    data.setText(text) if text else data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    rest = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for event in (QDragEnterEvent(QPointF(*at), *rest), QDropEvent(QPointF(*at), *rest)):
        QApplication.sendEvent(widget, event)
        assert event.isAccepted()


def until_answered(window, user):
    wait_until(lambda: not user.dialogs, 20)
    settle(window)
    return window.document.scenario


@pytest.mark.skipif(sys.platform == "darwin", reason="a Mac has no Alt keys")
def test_a_workbook_by_keyboard_alone_in_one_undo_step(window, user, write, tmp_path):
    book = openpyxl.Workbook()
    book.active.append([1])
    sheet = book.create_sheet("France")
    for cells in (["", "0-69", "70+"], ["0-69", 4, 1], ["70+", 2, 3]):
        sheet.append(cells)
    book.save(tmp_path / "contacts.xlsx")
    before = window.document.scenario

    def work(dialog):
        def keys(*steps):
            for step in steps:
                widget = QApplication.focusWidget()
                if step.startswith(("Alt+", "Return")):
                    press(widget, step)
                else:  # a path may hold letters that QTest has no keys for
                    (QTest.keyClicks if step.isascii() else type_text)(widget, step)

        keys(str(tmp_path / "contacts.xlsx"), "Return", "Alt+P", str(write("p.csv", POPULATION)), "Return")
        read(dialog)
        keys("Alt+S", "France", "Alt+0", "5", "Alt+L", "Return")  # Enter comes before the reading is done
        wait_until(lambda: not dialog.isVisible(), 20)

    user.dialogs.append(work)
    press(window, "Ctrl+I")
    after = window.document.scenario
    assert (after.name, after.names, window.document.scenario.based_on) == (
        "Contacts: France",
        ("0-69", "70+"),
        "",
    )
    assert after.column("size").tolist() == [1000, 3000]
    assert after.matrix == pytest.approx(np.array([[4, 2], [1, 3]]))
    press(window, "Ctrl+Z")
    assert (window.document.scenario, window.document.scenario.based_on) == (before, "standard")
    assert not window.document.modified


def test_the_side_is_asked_with_an_example_and_the_contacts_are_balanced(window, user, write):
    def work(dialog):
        user.paths.append(write("m.csv", MATRIX))
        click(dialog.matrix.browse)
        QApplication.clipboard().setText(POPULATION)
        click(dialog.population.paste)
        read(dialog)
        click(dialog.ok)
        assert dialog.reason.text() == "Say who was asked: the rows or the columns."
        rows = dialog.participants.sides["rows"]
        assert rows.text() == '&Rows: one person in "0-69" meets 2 people in "70+"'
        click(rows)
        click(dialog.settings.balance)
        click(dialog.settings.fatality)
        read(dialog)
        heat, bars = (panel.marks[0] for panel in dialog.preview.canvas.figure.panels)
        assert heat.values == pytest.approx(np.array([[4, 2.5], [2.5 / 3, 3]]))
        assert bars.height.tolist() == [1000, 3000]
        click(dialog.matrix.more)
        for field in (w for kind in (QLineEdit, QComboBox) for w in dialog.findChildren(kind)):
            assert field.toolTip()
            assert field.accessibleName()
        assert all(b.toolTip() for b in dialog.matrix.findChildren(QAbstractButton))
        assert dialog.minimumSizeHint().height() < 700
        finish(dialog)

    user.dialogs.append(work)
    window.workspace.import_wanted.emit("contacts")
    after = window.document.scenario
    assert after.matrix / after.matrix[0, 0] * 4 == pytest.approx(np.array([[4, 2.5], [2.5 / 3, 3]]))
    assert not after.column("fatality").any()


def test_one_import_for_each_setting_adds_up(window, user, write):
    def bring(setting, text):
        def work(dialog):
            give(dialog, dialog.matrix, write("m.csv", text))
            give(dialog, dialog.population, write("p.csv", POPULATION))
            click(dialog.participants.sides["rows"])
            answer(dialog, dialog.settings.venue, f"only at {setting}")
            finish(dialog)

        user.dialogs.append(work)
        press(window, "Ctrl+I")

    bring("home", MATRIX)
    bring("school", ",0-69,70+\n0-69,12,0\n70+,0,1\n")
    after = window.document.scenario
    assert after.venues == ("home", "school")
    assert after.matrix / after.matrix[0, 0] * 16 == pytest.approx(np.array([[16, 2], [1, 4]]))
    assert after.venue_shares[1] == pytest.approx(np.array([[0.75, 0], [0, 0.25]]))


def test_two_dropped_files_keep_pins_and_data_and_name_the_measures_lost(open_window, user, write):
    measures = (Measure(name="Shielding", contacts=0.5, groups=("Fit",)), Measure(name="All", start_day=9))
    observed = Observed(dates=("2020-03-01",), values=(3,))
    before = with_pin(replace(load_preset("standard"), runs=20, measures=measures, observed=observed), "Old")
    window = open_window(before)
    matrix = write("a.dat", "participant,0-39,40-69,70+\n0-39,1,2,3\n40-69,1,1,1\n70+,0,1,2")

    def work(dialog):
        read(dialog)
        assert 'removed: "Shielding"' in dialog.preview.warnings.text()
        type_into(dialog.settings.merge_at, "65", Qt.Key.Key_Tab)
        read(dialog)
        assert "The nearest such ages are 40 and 70" in dialog.settings.problem.text()
        type_into(dialog.settings.merge_at, "70")
        read(dialog)

    user.dialogs.append(work)
    drop(window, write("b.dat", POPULATION), matrix)
    assert user.dialogs  # not inside the drop
    after = until_answered(window, user)
    assert after.names == ("Under 70", "70 and over")
    assert after.groups[0].fatality == pytest.approx(0.6 * 0.0007 + 0.4 * (0.0014 + 0.0047 + 0.013) / 3)
    assert (after.pins, after.observed, after.measures) == (before.pins, observed, before.measures[1:])


def test_a_faulty_table_is_refused_in_place_and_cancel_changes_nothing(window, user, write, tmp_path):
    def work(dialog):
        give(dialog, dialog.matrix, tmp_path / "absent.csv")
        assert "Cannot read" in dialog.matrix.problem.text()
        click(dialog.ok)
        assert dialog.reason.text() == "The contact matrix cannot be read."
        give(dialog, dialog.matrix, write("m.csv", ",a,b\na,1,\nb,3,4"))
        answer(dialog, dialog.matrix.questions.open_choice(), "Count as zero")
        assert dialog.plan.attempts["matrix"].reading.values.tolist() == [[1, 0], [3, 4]]
        answer(dialog, dialog.matrix.questions.choice("blanks"), "(not chosen)")
        assert dialog.matrix.questions.open_choice()
        drop(dialog, write("m2.csv", MATRIX), write("p.csv", POPULATION))
        wait_until(lambda: dialog.plan.edited, 20)
        type_into(dialog.settings.r0, "many")
        assert "not a number" in dialog.reason.text()
        type_into(dialog.population.path, "half typed", None)

    user.dialogs.append(work)
    press(window, "Ctrl+I")
    assert not window.document.modified
    assert not window.workspace.runners.busy


def test_a_series_is_filtered_added_up_and_dated(window, user, write):
    def work(dialog):
        questions = dialog.table.questions
        give(dialog, dialog.table, write("s.csv", SERIES))
        click(dialog.ok)
        assert QApplication.focusWidget() is questions.choice("dates")
        answer(dialog, questions.choice("dates"), "Day first")
        answer(dialog, questions.open_choice(), "(add them all up)")
        assert dialog.plan.edited.scenario.observed.values[:2] == (11, 22)
        answer(dialog, questions.choice("repeats"), "(not chosen)")
        answer(dialog, questions.open_choice(), "B")
        answer(dialog, questions.choice("columns", place=1), "care")
        answer(dialog, questions.choice("counts"), "Counts for each date")
        assert "Day 0 becomes 2020-03-01" in dialog.preview.notes.text()
        type_into(dialog.name, "Region <B>", Qt.Key.Key_Tab)
        finish(dialog)

    user.dialogs.append(work)
    choose(window.menuBar().actions()[0].menu(), "Import", "Observed series")
    after = window.document.scenario
    assert (after.observed.name, after.observed.cumulative) == ("Region <B>", False)
    assert after.observed.values == (11, 21, 31, 41, 51, 61)
    assert after.start_date == datetime.date(2020, 3, 1)
    assert window.results.current.title == "Data"
    assert window.document.undo_stack.count() == 1


def test_paste_goes_to_a_table_in_focus_and_otherwise_to_the_importer(window, user):
    QApplication.clipboard().setText("1\t0.5\n0.5\t1")
    groups, view = window.document.scenario.groups, window.editors.matrix.view
    click_cell(view, 0, 0)
    press(view, "Ctrl+V")
    assert window.document.scenario.per_case == ((1, 0.5), (0.5, 1))
    user.dialogs.append(finish)
    canvas = window.results.curves.page_view.canvas
    canvas.setFocus()
    press(canvas, "Ctrl+V")
    after = until_answered(window, user)
    assert after.matrix == pytest.approx(np.array([[1, 0.5], [0.5, 1]]) * 2.5 / 1.5)
    assert (after.groups, window.document.scenario.based_on) == (groups, "standard")


def test_dropped_text_is_imported(window, user):
    user.dialogs.append(finish)
    drop(window, text="group\tpeople\nFit\t900\nVulnerable\t500")
    assert until_answered(window, user).column("size").tolist() == [500, 900]


def test_a_dropped_scenario_opens_whatever_its_name(window, tmp_path):
    scenario = replace(load_preset("cashiers"), runs=20)
    save_scenario(scenario, tmp_path / "table.csv")
    drop(window, tmp_path / "table.csv")
    wait_until(lambda: window.document.scenario == scenario, 20)


def test_what_is_no_table_is_refused_by_name(window, user, write):
    drop(window, write("paper.csv", "%PDF-1.4"))
    wait_until(lambda: user.messages, 20)
    assert "paper.csv: This is a PDF document" in user.messages[0]
    press(window, "Ctrl+Shift+V")
    assert "The clipboard holds no table" in user.messages[1]
