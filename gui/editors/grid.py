"""An editable table over the document: typing, block copy and paste, and a mark on a refused cell."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPointF, Qt, Slot
from PySide6.QtGui import (
    QAction,
    QColor,
    QContextMenuEvent,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPalette,
    QPen,
)
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHeaderView,
    QLineEdit,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QTableView,
    QWidget,
)

from core.edits.pasting import Block, block_text, read_block
from core.errors import InputError
from core.scenario import Scenario
from gui import preferences, theme
from gui.document import Document
from gui.widgets.basics import Label, having, tip
from gui.widgets.table_view import (
    ALIGNMENT,
    DISPLAY,
    EDIT,
    TO_THE_LEFT,
    TO_THE_RIGHT,
    TOOL_TIP,
    TOP,
    Index,
    row_height,
)

Place = tuple[int, int]
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class GridModel(QAbstractTableModel):
    """Subclasses say what a cell shows, and how typed text changes the scenario."""

    numbers_only = True

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.document = document
        #: A copy of its own, which changes only between the model's begin and end signals.
        self.scenario = document.scenario
        self.refused: tuple[Place, str] | None = None
        self._shape = self.shape_of(self.scenario)
        document.changed.connect(self.follow)
        document.problem_changed.connect(self._follow_problem)

    def shape_of(self, scenario: Scenario) -> Place:
        raise NotImplementedError

    def shown(self, row: int, column: int) -> str:
        raise NotImplementedError

    def exact(self, row: int, column: int) -> str:
        """Every digit, for editing and copying."""
        raise NotImplementedError

    def changed_by(self, scenario: Scenario, texts: dict[Place, str]) -> Scenario:
        raise NotImplementedError

    def label_of(self, place: Place) -> str:
        """For the undo menu."""
        raise NotImplementedError

    def help_for(self, row: int, column: int) -> str:
        return ""

    def editable(self, column: int) -> bool:
        return True

    def is_text(self, column: int) -> bool:
        return False

    def shade(self, row: int, column: int) -> QColor | None:
        return None

    def preset_text(self, row: int, column: int) -> str | None:
        """What the preset had here, if that was something else."""
        return None

    def placed(self, block: Block, at: Place) -> dict[Place, str]:
        """Where each cell of a pasted block goes. Raises InputError if it does not fit."""
        rows, columns = self._shape[0] - at[0], sum(map(self.editable, range(at[1], self._shape[1])))
        if len(block) > rows or len(block[0]) > columns:
            raise InputError(
                f"The pasted block is {len(block)} by {len(block[0])} cells, "
                "but from the selected cell there "
                f"is room for {rows} by {columns}. Nothing was changed."
            )
        return cells_of(block, at)

    @Slot()
    def follow(self) -> None:
        shape = self.shape_of(self.document.scenario)
        if shape == self._shape:
            self.scenario = self.document.scenario
            self.repaint()
            return
        self.beginResetModel()
        self.scenario, self._shape, self.refused = self.document.scenario, shape, None
        self.endResetModel()

    def repaint(self) -> None:
        rows, columns = self._shape
        self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))

    @Slot()
    def _follow_problem(self) -> None:
        if self.refused and self.document.problem_owner is not self:
            self.refused = None
            self.repaint()

    def paste(self, text: str, selection: list[Place]) -> None:
        """The whole block is checked, and then applied as one step. One value fills the selection."""
        try:
            block = read_block(text, self.numbers_only)
            if len(block) == len(block[0]) == 1:
                texts = {place: block[0][0] for place in selection if self.editable(place[1])}
            else:
                texts = self.placed(block, min(selection))
        except InputError as error:
            self.document.set_problem(str(error), self)
            return
        self.document.try_edit("Paste", lambda scenario: self.changed_by(scenario, texts), self)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self._shape[0]

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self._shape[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return (
            Qt.ItemFlag.NoItemFlags
            if not index.isValid()
            else _EDITABLE
            if self.editable(index.column())
            else _READ_ONLY
        )

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, EDIT, TOOL_TIP, ALIGNMENT) or not index.isValid():
            return None
        place = index.row(), index.column()
        if role == ALIGNMENT:
            return TO_THE_LEFT if self.is_text(place[1]) else TO_THE_RIGHT
        if self.refused and self.refused[0] == place:
            return tip(self.document.problem) if role == TOOL_TIP else self.refused[1]
        if role == TOOL_TIP:
            before = self.preset_text(*place)
            return tip(
                self.help_for(*place)
                + (f"\nThe preset has {before}. Right-click to go back." if before else "")
            )
        return self.shown(*place) if role == DISPLAY else self.exact(*place)

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        if role != EDIT or not index.isValid() or not self.editable(index.column()):
            return False
        place, text = (index.row(), index.column()), str(value)
        if text == self.exact(*place):
            self.document.set_problem()
        elif not self.document.try_edit(
            self.label_of(place), lambda s: self.changed_by(s, {place: text}), self
        ):
            self.refused = place, text
            self.repaint()
        return True


def cells_of(block: Block, at: Place) -> dict[Place, str]:
    return {(at[0] + i, at[1] + j): text for i, row in enumerate(block) for j, text in enumerate(row)}


class _CellDelegate(QStyledItemDelegate):
    """A plain line edit, as Qt's own number editor would round. Selection keeps the shading visible."""

    def __init__(self, model: GridModel, view: QTableView) -> None:
        super().__init__(view)
        self._model, self._view = model, view

    def createEditor(self, parent: QWidget, _option: Any, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        editor.setAccessibleName(self._model.label_of((index.row(), index.column())))
        editor.setAlignment(TO_THE_LEFT if self._model.is_text(index.column()) else TO_THE_RIGHT)
        return editor

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        model, colours, box = self._model, theme.colours(), option.rect
        place = index.row(), index.column()
        refused = model.refused is not None and model.refused[0] == place
        painter.save()
        if shade := colours.tint("alert", 0.12) if refused else model.shade(*place):
            painter.fillRect(box, shade)
        if option.state & QStyle.StateFlag.State_Selected and self._view.selects_several():  # type: ignore[attr-defined]
            painter.fillRect(box, colours.of("accent", 0.2))
        inner = box.adjusted(5, 0, -5, 0)
        if model.is_text(place[1]) and (colour := index.data(Qt.ItemDataRole.DecorationRole)):
            painter.fillRect(inner.left(), box.center().y() - 4, 10, 10, colour)
            inner.setLeft(inner.left() + 15)
        painter.setPen(colours.of("alert") if refused else option.palette.color(QPalette.ColorRole.Text))
        text = option.fontMetrics.elidedText(model.data(index), Qt.TextElideMode.ElideRight, inner.width())
        painter.drawText(inner, model.data(index, ALIGNMENT), text)
        if model.preset_text(*place) is not None:
            corner = QPointF(box.topLeft())
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.of("ink", 0.75))
            painter.drawPolygon([corner, corner + QPointF(8, 0), corner + QPointF(0, 8)])
        if refused or (index == self._view.currentIndex() and (self._view.hasFocus() or model.numbers_only)):
            painter.setPen(QPen(colours.of("alert" if refused else "accent"), 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(box.adjusted(1, 1, -1, -1))
        painter.restore()


class GridView(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        having(self, wordWrap=False, tabKeyNavigation=False, accessibleName=name)
        #: Put this under the table: it gives the reason for a refusal.
        self.reason = Label(kind="alert", wrap=True)
        self.reason.hide()
        #: Added to the context menu.
        self.cell_actions: list[QAction] = []
        self._resume_at: Place = (0, 0)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(row_height(self))
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        # Not SelectedClicked: while it waits for a second click, Qt drops the keys that are typed.
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)

    def show_model(self, model: GridModel) -> None:
        self.grid = model
        self.setModel(model)
        self.setItemDelegate(_CellDelegate(model, self))
        model.document.problem_changed.connect(self._show_reason)
        model.modelAboutToBeReset.connect(self._note_place)
        model.modelReset.connect(self._resume)

    @property
    def place(self) -> Place:
        return max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)

    def go_to(self, row: int, column: int) -> None:
        model = self.grid
        self.setCurrentIndex(
            model.index(min(row, model.rowCount() - 1), min(column, model.columnCount() - 1))
        )

    def selects_several(self) -> bool:
        ranges = self.selectionModel().selection()
        return ranges.count() > 1 or (
            ranges.count() == 1 and ranges.at(0).width() * ranges.at(0).height() > 1
        )

    def selected_places(self) -> list[Place]:
        return sorted((index.row(), index.column()) for index in self.selectedIndexes()) or [self.place]

    def height_for_rows(self, rows: int) -> int:
        bar = self.horizontalScrollBar().sizeHint().height() * (
            self.horizontalHeader().length() > self.viewport().width()
        )
        return (
            self.horizontalHeader().sizeHint().height()
            + rows * self.verticalHeader().defaultSectionSize()
            + bar
            + 2
        )

    def copy(self) -> None:
        model, places = self.grid, self.selected_places()
        rows, columns = (sorted(set(part)) for part in zip(*places, strict=True))
        columns = [
            column for column in columns if model.editable(column)
        ] or columns  # so that it pastes back
        mark = "," if preferences.decimal_comma() else "."
        block = [
            [model.exact(r, c) if model.is_text(c) else model.exact(r, c).replace(".", mark) for c in columns]
            for r in rows
        ]
        QApplication.clipboard().setText(block_text(block))

    def paste(self) -> None:
        self.grid.paste(QApplication.clipboard().text(), self.selected_places())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editing = self.state() == QAbstractItemView.State.EditingState
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.key() == Qt.Key.Key_Escape and self.grid.document.problem_owner is self.grid:
            self.grid.document.set_problem()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            if self.grid.editable(self.place[1]):
                self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def context_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.cell_actions)
        model, place = self.grid, self.place
        if (before := model.preset_text(*place)) is not None:
            back = menu.addAction(f"Back to the preset's {before}".replace("&", "&&"))
            back.triggered.connect(lambda: model.setData(model.index(*place), before))
        menu.addSeparator()
        menu.addAction("&Copy\tCtrl+C", self.copy)
        menu.addAction("&Paste\tCtrl+V", self.paste)
        return menu

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.context_menu().popup(event.globalPos())

    @Slot()
    def _show_reason(self) -> None:
        document = self.grid.document
        self.reason.say(document.problem if document.problem_owner is self.grid else "")

    @Slot()
    def _note_place(self) -> None:
        self._resume_at = self.place

    @Slot()
    def _resume(self) -> None:
        self.go_to(*self._resume_at)

    def dataChanged(self, first: QModelIndex | Index, last: QModelIndex | Index, roles: Any = ()) -> None:
        self.viewport().update()  # Qt's own would walk all 40,000 cells, and overwrite what is being typed
