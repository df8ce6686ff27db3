"""A view's whole content."""

from dataclasses import dataclass

from core.files.table import Table
from core.pages.figure import Figure


class Caution(str):
    """A sentence that should stand out."""


@dataclass(frozen=True, eq=False)
class Page:
    figure: Figure | None = None
    sentences: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()

    @staticmethod
    def saying(caution: str) -> "Page":
        return Page(sentences=(Caution(caution),))
