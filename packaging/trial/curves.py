"""Tells from pixels alone whether two groups' curves are drawn."""

from pathlib import Path

import numpy as np
from PySide6.QtGui import QImage

from gui.colours import LIGHT
from trial.screen import Screen

#: The share of the columns that each colour must cross: a legend or a label falls far short.
_LEAST_SPAN = 0.12
_COLOURS = [int(colour[1:], 16) for colour in LIGHT.groups[:2]]


def on_screen(screen: Screen) -> bool:
    pixels = screen.pixels()
    height, width = pixels.shape
    return _has_curves(pixels[height // 3 :, width // 2 :])  # clear of the editors and the headline


def in_picture(path: Path) -> bool:
    image = QImage(str(path)).convertToFormat(QImage.Format.Format_RGB32)
    if image.isNull():
        return False
    return _has_curves(np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1))


def _has_curves(pixels: np.ndarray) -> bool:
    colours = pixels & 0xFFFFFF
    return all((colours == colour).any(axis=0).mean() > _LEAST_SPAN for colour in _COLOURS)
