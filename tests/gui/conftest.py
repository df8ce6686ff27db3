import gc
import sys
import threading
from dataclasses import replace

import pytest
from driving import pump, settle, wait_until
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication, QDialog

from core.library.presets import load_preset
from gui import preferences, theme
from gui.app import SWITCH_SECONDS
from gui.dialogs import ask
from gui.main_window import MainWindow


@pytest.fixture(autouse=True)
def _private_profile(qapp, tmp_path, monkeypatch):
    """No test sees the user's settings, and none may leave a window, a thread or a copied table behind."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(preferences, "data_folder", lambda: tmp_path / "data")
    if not qapp.styleSheet():
        theme.apply_theme("light")
    gc.disable()  # as in the app: a collection on a worker thread could destroy a widget there
    sys.setswitchinterval(SWITCH_SECONDS)  # likewise: or each call into Qt waits 5 ms for a busy worker
    yield
    qapp.clipboard().clear()
    pump()
    gc.collect()
    pump()
    gc.enable()
    assert QApplication.allWidgets() == []
    assert [thread.name for thread in threading.enumerate() if thread.name.startswith("shieldlab")] == []


class User:
    """Answers the questions that would block the window. An unexpected one fails the test."""

    def __init__(self):
        self.answers = []  # the text of the button to press, for each coming question
        self.paths = []  # for each coming file dialog; None cancels
        self.dialogs = []  # for each coming dialog, a function that works it
        self.messages = []  # everything that was asked or told
        self.suggested = []  # file names

    def choose(self, _parent, title, text, options, details="", warning=True):
        self.messages.append(f"{title} {text}")
        return 0 if list(options) == ["OK"] else list(options).index(self.answers.pop(0))

    def path(self, _parent, _title, name="", _kind=""):
        self.suggested.append(name)
        return self.paths.pop(0)

    def run(self, dialog):
        dialog.show()
        dialog.activateWindow()
        pump()
        self.dialogs.pop(0)(dialog)
        accepted = dialog.result() == QDialog.DialogCode.Accepted
        if dialog.isVisible():
            dialog.reject()
        dialog.parentWidget().window().activateWindow()
        QApplication.processEvents()
        dialog.deleteLater()
        return accepted


@pytest.fixture
def user(monkeypatch):
    user = User()
    monkeypatch.setattr(ask, "choose", user.choose)
    monkeypatch.setattr(ask, "run", user.run)
    for name in ("open_path", "save_path", "folder_path"):
        monkeypatch.setattr(ask, name, user.path)
    yield user
    assert (user.answers, user.paths, user.dialogs) == ([], [], [])


@pytest.fixture
def open_window(user, _private_profile):
    """Opens a preset, by its id and with any fields changed, or a Scenario."""
    windows = []

    def open_(scenario="standard", wait=True, **changes):
        scenario = load_preset(scenario) if isinstance(scenario, str) else scenario
        window = MainWindow(replace(scenario, **changes))
        windows.append(window)
        window.resize(1366, 740)
        window.show()
        window.activateWindow()
        wait_until(window.isActiveWindow)
        if wait:
            settle(window)
        return window

    yield open_
    for window in windows:
        window.workspace.runners.shut_down()
        window.document.undo_stack.setClean()
        window.close()
        window.deleteLater()
    windows.clear()


@pytest.fixture
def window(open_window):
    """The standard model, with few runs."""
    return open_window(runs=300)
