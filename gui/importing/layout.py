"""The cards and labelled rows that the import dialogs are made of."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QRadioButton, QWidget

from gui.widgets.basics import Label, row

_LABEL_LETTERS = 15
_RING = """
QRadioButton::indicator { width: 12px; height: 12px; border-radius: 7px;
    border: 1px solid palette(placeholder-text); background: palette(base); }
QRadioButton::indicator:checked { width: 6px; height: 6px; border: 4px solid palette(highlight); }
"""


class Card(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("kind", "card")
        # A card's usual ground is that of a text field, which would vanish on it in the dark theme.
        self.setStyleSheet('QFrame[kind="card"] { background: transparent; }')


def radio_button(text: str = "") -> QRadioButton:
    """With a ring of its own, as Fusion's cannot be seen on a dark ground."""
    radio = QRadioButton(text)
    radio.setStyleSheet(_RING)
    return radio


def keep_default(button: QPushButton) -> None:
    """A button made the default before it was in its dialog stops being so once it has had the focus."""
    button.setDefault(False)
    button.setDefault(True)


def label_width(widget: QWidget) -> int:
    return widget.fontMetrics().horizontalAdvance("0") * _LABEL_LETTERS


def labelled(text: str, field: QWidget, *rest: object) -> QHBoxLayout:
    """A row whose label lines up with all others. An ampersand in `text` marks its Alt key."""
    label = Label()
    label.setBuddy(field)
    label.setText(text)
    label.setToolTip(field.toolTip())
    label.setFixedWidth(label_width(label))
    return row(label, field if rest else (field, 1), *rest)
