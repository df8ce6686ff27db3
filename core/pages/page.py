"""A view's whole content."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from core.edits.remedy import Remedy
from core.files.table import Table
from core.pages.figure import Figure


class Caution(str):
    """A sentence that should stand out."""

    short: str  # a few words, for where the sentence does not fit
    remedy: Remedy | None

    def __new__(cls, text: str, short: str = "", remedy: Remedy | None = None) -> Self:
        caution = super().__new__(cls, text)
        caution.short, caution.remedy = short or text, remedy
        return caution


@dataclass(frozen=True, eq=False)
class Page:
    figure: Figure | None = None
    sentences: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    #: What must be known about its numbers. The window shows these elsewhere; an export must carry them.
    caveats: Sequence[str] = ()
    answer: str = ""  # likewise, where that is not its first sentence
    remedy: Remedy | None = None  # offered beside the sentences

    @staticmethod
    def saying(caution: str) -> "Page":
        return Page(sentences=(Caution(caution),))

    def noting(self, caveat: str) -> "Page":
        """With a caveat that stands under the figure in the window too."""
        return replace(self, figure=self._figure_with([caveat]), caveats=(*self.caveats, caveat))

    @property
    def exported_figure(self) -> Figure | None:
        """A slide must give the answer by itself."""
        answer = self.answer or next((text for text in self.sentences if not isinstance(text, Caution)), "")
        return self._figure_with(self.caveats, answer)

    def _figure_with(self, caveats: Sequence[str], first: str = "") -> Figure | None:
        if self.figure is None:
            return None
        parts = first, self.figure.footnote.strip(), *(c for c in caveats if c not in self.figure.footnote)
        return replace(self.figure, footnote=" ".join(filter(None, dict.fromkeys(parts))))

    @property
    def exported_tables(self) -> tuple[Table, ...]:
        return tuple(table.noted(" ".join(self.caveats)) for table in self.tables)
