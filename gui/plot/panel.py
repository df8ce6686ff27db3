"""One panel: its title, axes and grid around its marks."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from core.pages.figure import Axis, Heat, Panel
from gui.plot.brushwork import CENTRE, LEFT, RIGHT, Look
from gui.plot.heat import bar_width, draw_colour_bar, needs_bar
from gui.plot.marks import MarkPainter
from gui.plot.scales import Range, Scale, Tick, ticks

_SLANT = 35  # degrees, for category names that do not fit side by side
_LONGEST_NAME = 10  # line heights


class PanelDrawing:
    def __init__(
        self,
        panel: Panel,
        cell: QRectF,
        ranges: tuple[Range, Range],
        look: Look,
        least_margin: float = 0,
        in_grid: tuple[bool, bool] | None = None,
    ) -> None:
        """`in_grid` says whether to write the x and the y labels, which then lie outside the cell."""
        self._in_grid, self._labelled = bool(in_grid), in_grid or (True, True)
        self.panel, self._cell, self._look = panel, cell, look
        self._heat = next((mark for mark in panel.marks if isinstance(mark, Heat) and needs_bar(mark)), None)
        x_axis, y_axis = panel.x or Axis(), panel.y or Axis()
        line = look.line
        self.area = area = cell.adjusted(0, 1.5 * line if panel.title else 0.5 * line, 0, 0)
        self._x_ticks: list[Tick] = []
        self._y_ticks: list[Tick] = []
        self._slanted = False
        self.margin = 0.0  # what the y labels take
        if panel.x and panel.y:
            area.setBottom(area.bottom() - line * (0.5 if in_grid else 2.6 if x_axis.label else 1.4))
            area.setRight(
                area.right() - (bar_width(look, self._heat) if self._heat else 0 if in_grid else line)
            )
            self._y_ticks = self._ticks(
                y_axis,
                ranges[1],
                area.height() / (line * (1.1 if y_axis.categories else 1.6 if in_grid else 2.8)),
            )
            self._y_label = look.wrapped(y_axis.label, max(cell.height() - line, line), look.font)[:2]
            widest = max((look.width(label) for _, label in self._y_ticks), default=0)
            # In steps, so that the plot does not shift with every digit.
            margin = math.ceil(widest / line) * line + 0.5 * line + 1.15 * line * len(self._y_label)
            self.margin = max(margin, least_margin)
            area.setLeft(area.left() + (0 if in_grid else self.margin))
            if panel.equal_scales:
                half = (ranges[1][1] - ranges[1][0]) / 2 * max(area.width(), 1) / max(area.height(), 1)
                ranges = (sum(ranges[0]) / 2 - half, sum(ranges[0]) / 2 + half), ranges[1]
            self._fit_x_ticks(x_axis, ranges[0])
        area.setSize(area.size().expandedTo(QRectF(0, 0, 10, 10).size()))
        self.x = Scale(x_axis, ranges[0], area.left(), area.right())
        self.y = Scale(y_axis, ranges[1], *(area.bottom(), area.top())[:: -1 if y_axis.reversed else 1])

    def _ticks(self, axis: Axis, covered: Range, room: float) -> list[Tick]:
        longest = _LONGEST_NAME * self._look.line
        return [(value, self._look.elided(label, longest)) for value, label in ticks(axis, covered, room)]

    def _fit_x_ticks(self, axis: Axis, covered: Range) -> None:
        look, width = self._look, self.area.width()
        room = width / (look.line * (1.6 if axis.categories else 5))
        self._x_ticks = self._ticks(axis, covered, room)
        widest = max((look.width(label) for _, label in self._x_ticks), default=0) + 0.6 * look.line
        if widest * len(self._x_ticks) <= width:
            return
        if axis.categories:
            self._slanted = True
            self.area.setBottom(
                self.area.bottom() - min(widest * math.sin(math.radians(_SLANT)), self.area.height() / 2)
            )
        else:
            self._x_ticks = self._ticks(axis, covered, width / widest / 1.4)

    def paint(self, painter: QPainter) -> None:
        look, area = self._look, self.area
        if self.panel.title:
            font = look.small if self._in_grid else look.bold
            title = look.elided(self.panel.title, self._cell.width(), font)
            left = max(self._cell.left(), min(area.left(), self._cell.right() - look.width(title, font)))
            look.write(painter, title, left, self._cell.top() + 0.6 * look.line, LEFT, font=font)
        if self.panel.x and self.panel.y:
            self._paint_axes(painter)
        painter.save()
        painter.setClipRect(area.adjusted(-1, -1, 1, 1) if self.panel.x else self._cell)
        MarkPainter(painter, look, area, self.x, self.y).draw(self.panel.marks)
        painter.restore()
        if self._heat:
            draw_colour_bar(painter, look, self._heat, area)

    def _paint_axes(self, painter: QPainter) -> None:
        look, area, cell = self._look, self.area, self._cell
        grid = look.pen("muted", 0.8, opacity=0.18)
        for value, label in self._y_ticks:
            y = self.y.pixel(value)
            if not self.y.axis.categories:
                painter.setPen(grid)
                painter.drawLine(QLineF(area.left(), y, area.right(), y))
            if self._labelled[1]:
                look.write(painter, label, area.left() - 0.35 * look.line, y, RIGHT, "muted")
        written_to = -math.inf
        for value, label in self._x_ticks:
            x, y = self.x.pixel(value), area.bottom() + 0.85 * look.line
            painter.setPen(look.pen("muted", 0.8))
            painter.drawLine(QLineF(x, area.bottom(), x, area.bottom() + 0.25 * look.line))
            half = look.width(label) / 2
            if self._slanted:
                label = look.elided(label, (x - cell.left()) / math.cos(math.radians(_SLANT)))
                look.write_turned(painter, label, QPointF(x + 2, y - 0.2 * look.line), -_SLANT, RIGHT)
            elif self._labelled[0] and (x := min(x, cell.right() - half)) - half > written_to:
                written_to = look.write(painter, label, x, y, CENTRE, "muted").right()
        painter.setPen(look.pen("muted", 0.8))
        painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))
        label = look.elided(self.x.axis.label, cell.width())
        middle = min(area.center().x(), cell.right() - look.width(label) / 2)
        look.write(painter, label, middle, cell.bottom() - 0.55 * look.line, CENTRE, "muted")
        for number, text in enumerate(self._y_label):
            y = max(area.center().y(), cell.top() + look.width(text) / 2)
            look.write_turned(
                painter, text, QPointF(cell.left() + (number + 0.5) * look.line, y), -90, CENTRE
            )
