"""A row of controls that goes on in a second line where the window is narrow."""

from PySide6.QtCore import QEvent, QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

_GAP = 6


class WrappingRow(QWidget):
    def __init__(self, *parts: QWidget) -> None:
        super().__init__()
        self._parts = parts
        for part in parts:
            part.setParent(self)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, self._line_height())

    def _line_height(self) -> int:
        return max(part.sizeHint().height() for part in self._parts)

    def _arrange(self) -> None:
        x, y, line = 0, 0, self._line_height()
        for part in self._parts:
            if not part.isHidden():
                width = part.sizeHint().width()
                if x and x + width > self.width():
                    x, y = 0, y + line + _GAP // 2
                part.setGeometry(x, y, width, line)
                x += width + _GAP
        self.setFixedHeight(y + line)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()

    def event(self, event: QEvent) -> bool:
        if event.type() in (
            QEvent.Type.LayoutRequest,
            QEvent.Type.Show,
        ):  # a part was shown, hidden or changed
            self._arrange()
        return super().event(event)
