"""Cases in one group against another on log scales, after figure 6 of Balkema (2020)."""

import numpy as np

from core.basics import wording
from core.basics.arrays import Array
from core.pages.figure import Axis, Colour, Figure, Line, Mark, Panel, Points
from core.pages.page import Page
from core.pages.why.question import Question


def path_marks(
    infectious: Array, mix: Array, totals: Array, pair: tuple[int, int], colour: Colour, label: str
) -> list[Mark]:
    """An epidemic's path, the ray of its case mix, and a dot for its totals."""
    x, y = pair
    marks: list[Mark] = []
    if mix[x] > 0 and mix[y] > 0:
        lengths = np.array([1e-3, 100 * max(totals[x] / mix[x], totals[y] / mix[y], 1.0)])
        marks.append(Line(lengths * mix[x], lengths * mix[y], "dotted", 1.2, colour=colour, fits=False))
    return [
        *marks,
        Line(infectious[:, x], infectious[:, y], colour=colour, label=label, name=label),
        Points(totals[[x]], totals[[y]], size=10, colour=colour, name=f"{label}, total"),
    ]


def path_page(question: Question) -> Page:
    scenario = question.scenario
    if len(scenario.groups) < 2:
        return Page(
            sentences=("This picture plots one group against another, and the scenario has only one.",)
        )
    x, y = question.options.pair if max(question.options.pair) < len(scenario.groups) else (0, 1)
    overview, course = question.overview(), question.course
    cases, totals, mix = (
        course.series["infectious"],
        course.spread["infections"].mean,
        overview.infectious_mix,
    )
    names, empty = scenario.names, np.zeros(0)
    marks = path_marks(cases, mix, totals, (x, y), "shade", "Infectious, step by step")
    visible = np.flatnonzero((cases[:, [x, y]] > 0).all(axis=1))[:1]
    marks += [
        Points(
            cases[visible, x],
            cases[visible, y],
            "ring",
            11,
            label="First with cases in both" if visible.any() else "Start",
        ),
        Line(empty, empty, "dotted", 1.2, colour="shade", label="The case mix"),
        Points(empty, empty, size=10, colour="shade", label="Infected in all"),
    ]
    sentences = []
    if not len(visible):
        sentences = [
            f"{names[x]} and {names[y]} never have cases at the same time, so there is no path to draw."
        ]
    elif not overview.case_mix.unique or (
        scenario.rules.clock == "generation" and not overview.case_mix.settles
    ):
        sentences.append("Here no single mix draws the path in: the ratio depends on the first cases.")
    elif mix[x] > 0 and mix[y] > 0:
        sentences.append(
            "Wherever it starts, the path swings onto the dotted line: "
            f"{wording.number(mix[y] / mix[x])} cases in "
            f"{names[y]} for each one in {names[x]}. On these scales, any fixed ratio is a diagonal line."
        )
    else:
        sentences.append(
            "One of these groups drops out of the long-run mix, so there is no line to settle on."
        )
    if totals[x] > 0 and totals[y] > 0:
        drift = (
            " Immunity builds fastest where the risk is highest, and bends the path off that line."
            if scenario.rules.immunity
            and mix[y] * mix[x] > 0
            and not np.isclose(totals[y] * mix[x], totals[x] * mix[y], rtol=0.02)
            and not scenario.active_measures
            else ""
        )
        sentences.append(
            f"The dot marks the totals, {wording.roughly(totals[x])} and {wording.roughly(totals[y])}: "
            "a ratio of "
            f"{wording.number(totals[y] / totals[x])}.{drift}"
        )
    axes = [
        Axis(f"Cases in {names[i]}", log=True, low=min(0.8, cases[:, i].max() / 10) or 0.8) for i in (x, y)
    ]
    note = f"{course.scenario.rules.title}. {question.reference('The dotted line has')}"
    return Page(
        Figure("One group against another", (Panel(tuple(marks), axes[0], axes[1]),), footnote=note),
        tuple(sentences),
    )
