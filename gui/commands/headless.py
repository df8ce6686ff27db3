"""Qt for drawing into files, where there may be no display."""

import sys

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QGuiApplication


def start_qt() -> QCoreApplication:
    # Windows and macOS always have a window system, and their fonts come only with it.
    platform = ["-platform", "offscreen"] if sys.platform == "linux" else []
    return QGuiApplication.instance() or QGuiApplication(["shieldlab", *platform])
