"""Which contact matters most."""

from collections.abc import Iterator

import numpy as np

from core.analysis.overview import Overview
from core.analysis.sensitivity import Sensitivity, sensitivity
from core.basics import wording
from core.basics.arrays import Array
from core.files.table import Cell, Table
from core.pages.common import r_name
from core.pages.figure import Axis, Figure, Heat, Panel
from core.pages.page import Caution, Page
from core.pages.why.question import Question

#: Slopes are quoted for this many more infections per case.
STEP = 0.01
_MOST_ROWS = 1000
EFFECTS = {"deaths": "deaths", "r0": "R"}


def cell_effects(found: Sensitivity, effect_on: str, keep_row_totals: bool) -> Array | None:
    """What adding STEP to each cell does, to first order. None where R0 has no slope."""
    slopes = found.r0 if effect_on == "r0" else found.deaths
    return None if slopes is None else STEP * (slopes.totals_kept if keep_row_totals else slopes.others_fixed)


def effect_text(change: float) -> str:
    return "new epidemic" if np.isinf(change) else wording.signed(wording.number(change))


def contacts_page(question: Question) -> Page:
    overview, names = question.overview(), question.scenario.names
    found, what = sensitivity(overview), EFFECTS | {"r0": r_name(overview)}
    effect_on = question.options.effect_on if overview.snapshot.fatality.any() else "r0"
    effects = {(on, kept): cell_effects(found, on, kept) for on in what for kept in (False, True)}
    added, moved = effects[effect_on, False], effects[effect_on, True]
    columns = {
        key: values
        for key, values in effects.items()
        if values is not None and (key[0] == "r0" or overview.snapshot.fatality.any())
    }
    order = np.argsort(
        -np.abs(added if added is not None else overview.snapshot.per_case), axis=None, kind="stable"
    )
    rows = [
        [
            f"{names[i]} → {names[j]}",
            *(Cell(values[i, j], effect_text(values[i, j])) for values in columns.values()),
        ]
        for i, j in (divmod(int(cell), len(names)) for cell in order[:_MOST_ROWS])
    ]
    header = [
        f"{what[on][0].upper()}{what[on][1:]}, {'row total kept' if kept else 'added on top'}"
        for on, kept in columns
    ]
    cells = "this cell" if len(rows) == len(order) else f"this cell (the top {len(rows):,})"
    table = Table("Which contact matters", (f"{STEP} more in {cells}", *header), rows)
    if added is None or moved is None:
        return Page(
            None,
            (f"Separate sets of groups tie for {what['r0']}, so it has no single slope here.",),
            (table,),
        )
    places = np.arange(len(names))
    x, y = Axis("infect", categories=names), Axis("Cases in", categories=names, reversed=True)
    panels = tuple(
        Panel((Heat(places, places, values, True, f"Change in {what[effect_on]}", name=title),), x, y, title)
        for how, values in (("added on top", added), ("row total kept", moved))
        for title in [f"Effect on {what[effect_on]}, {how}"]
    )
    note = (
        f"The effect of {STEP} more infections per case in one cell, from its slope. "
        f"{question.assumption(overview)}"
    )
    figure = Figure("Which contact matters most", panels, footnote=note)
    return Page(figure, tuple(_sentences(overview, what[effect_on], added, moved)), (table,))


def _sentences(overview: Overview, what: str, added: Array, moved: Array) -> Iterator[str]:
    names = overview.scenario.names

    def cell(flat: np.intp) -> str:
        return " → ".join(names[index] for index in divmod(int(flat), len(names)))

    if np.isinf(added).any():
        yield Caution(
            f"Any trickle along {cell(np.isinf(added).argmax())} would start an epidemic in a group "
            "that now has none."
        )
    added, moved = (np.where(np.isinf(values), 0.0, values) for values in (added, moved))
    if not added.any():
        yield f"No small change to a single cell moves {what}."
        return
    yield (
        f"{cell(added.argmax())} matters most: "
        f"{STEP} more infections per case there change {what} by {effect_text(added.max())}."
    )
    if moved.max() > 0:
        yield (
            "If infections are moved and not added, "
            f"moving {STEP} into {cell(moved.argmax())} does the most harm: "
            f"{effect_text(moved.max())}."
        )
    if moved.min() < 0:
        yield (
            f"Moving {STEP} into {cell(moved.argmin())} helps most, at {effect_text(moved.min())}: "
            "it replaces costlier infections."
        )
    yield "These are slopes. A large change can turn the other way; What if shows the whole curve."
