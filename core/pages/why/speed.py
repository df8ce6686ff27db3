"""How fast the epidemic grows, at the start and as time goes on."""

from collections.abc import Iterator

import numpy as np

from core.analysis.effective_r import ABOVE_ONE, EffectiveR, effective_r
from core.analysis.overview import Overview
from core.basics import wording
from core.files.table import Cell, Table
from core.pages import common
from core.pages.figure import Axis, Figure, Line, Mark, Panel, Points, Rule
from core.pages.page import Caution, Page
from core.pages.results.caveats import caveats
from core.pages.why.question import Question
from core.scenario import Scenario


def growth_sentence(overview: Overview) -> str:
    growth = overview.growth
    change = wording.percent(abs(growth.daily_factor - 1))
    immune = overview.scenario.column("immune").any()
    if overview.reached.any() and overview.outbreak_r < 0.995 * overview.effective_r:
        return (
            f"This outbreak cannot reach the groups that set {common.r_name(overview)}. "
            f"Its own R is {wording.near_one(overview.outbreak_r)}."
        )
    subject = "if nobody were immune, cases would" if immune else "while few are immune, cases"
    if any(measure.changes_with_time for measure in overview.scenario.active_measures):
        subject = f"at the rates of {common.when(overview.scenario, overview.snapshot.day)}, and {subject}"
    subject = subject[0].upper() + subject[1:]
    if growth.doubling_days:
        return f"{subject} grow by {change} a day and double every {_days(growth.doubling_days)}."
    if growth.halving_days:
        return f"{subject} fall by {change} a day and halve every {_days(growth.halving_days)}."
    return f"{subject} neither grow nor fall." if growth.daily_factor else "Cases stop within a few steps."


def _days(days: float) -> str:
    return "day" if wording.number(days) == "1" else f"{wording.number(days)} days"


def r_over_time_page(question: Question) -> Page:
    course, scenario = question.course, question.scenario
    found = effective_r(course, question.job)
    marks: list[Mark] = [*common.measure_spans(course), Rule(1.0, text="R = 1", colour="alert")]
    if not np.allclose(found.r, found.without_immunity):
        label = "If nobody were immune"
        marks.append(
            Line(found.days, found.without_immunity, "dashed", 1.5, colour="muted", label=label, name=label)
        )
    marks.append(
        Line(found.days, found.r, width=2.5, label="Each case infects (effective R)", name="Effective R")
    )
    x = common.time_axis(scenario, common.last_busy_day(course))
    panel = Panel(tuple(marks), x, Axis("People infected by each case", low=0))
    figure = Figure("R over time", (panel,), footnote=common.runs_note(course))
    return Page(
        figure,
        (growth_sentence(Overview.of(scenario)), *_crossings(found, scenario, common.last_busy_day(course))),
        caveats=caveats(course),
    )


def _crossings(found: EffectiveR, scenario: Scenario, last_day: float) -> Iterator[str]:
    above = found.r > ABOVE_ONE
    turns = np.flatnonzero(above[1:] != above[:-1]) + 1
    start, end = (
        wording.near_one(found.r[0]),
        wording.near_one(float(np.interp(last_day, found.days, found.r))),
    )
    yield f"R starts at {start} and ends at {end}." if start != end else f"R starts and ends at {start}."
    if len(turns):
        steps = [
            f"{'rises above' if above[i] else 'falls below'} 1 on {common.when(scenario, found.days[i])}"
            for i in turns[:3]
        ]
        more = f" It crosses {wording.counted(len(turns) - 3, 'more time')}." if len(turns) > 3 else ""
        yield (
            f"It {wording.listed(steps)}.{more} New cases turn at about that time, "
            "but many more people are infected on the way down."
        )
    if not scenario.rules.immunity:
        yield "In this model nobody becomes immune, so only measures can change R."


def numbers_page(question: Question) -> Page:
    overview = question.overview()
    values, r0, growth = overview.eigenvalues, overview.r0, overview.growth
    name = common.r_name(overview)
    turn = np.linspace(0, 2 * np.pi, 121)
    reach = 1.2 * max(r0, 1.0)
    marks = (
        Line(
            np.cos(turn),
            np.sin(turn),
            "dashed",
            1.2,
            colour="alert",
            label="Outside this ring, a pattern grows",
        ),
        Points(
            values.real[1:],
            values.imag[1:],
            size=9,
            colour="muted",
            label="Other eigenvalues" if len(values) > 1 else "",
            name="Other eigenvalues",
        ),
        Points(values.real[:1], values.imag[:1], "diamond", 13, colour="shade", label=name, name=name),
    )
    x, y = (
        Axis("Real part", low=-reach, high=reach),
        Axis("Imaginary part", low=-reach, high=reach),
    )
    rows: list[list[object]] = [
        [f"Each case infects ({name})", Cell(r0, wording.near_one(r0, 6))],
        ["The average person infects", Cell(overview.naive_r, wording.near_one(overview.naive_r, 6))],
        [
            "With those infected or immune at the start",
            Cell(overview.effective_r, wording.near_one(overview.effective_r, 6)),
        ],
        ["Cases multiply each day by", Cell(growth.daily_factor, wording.near_one(growth.daily_factor, 6))],
        ["Days to double", growth.doubling_days]
        if growth.doubling_days
        else ["Days to halve", growth.halving_days],
    ]
    for number, value in enumerate(values, 1):
        rows.append([f"Eigenvalue {number}", Cell(value.real, wording.number(value.real, 6))])
        if value.imag:
            rows.append(
                [f"Eigenvalue {number}, imaginary part", Cell(value.imag, wording.number(value.imag, 6))]
            )
    figure = Figure(
        "Eigenvalues", (Panel(marks, x, y, equal_scales=True),), footnote=question.assumption(overview)
    )
    tied = len(values) > 1 and abs(values[1]) >= r0 * (1 - 1e-9)
    lead = "is matched in size by another, so the start still shows" if tied else "soon outweighs the rest"
    sentences = [
        growth_sentence(overview),
        "Any mix of cases is a sum of patterns, "
        "and each generation multiplies each pattern by its own number, "
        f"its eigenvalue. The largest, {wording.near_one(r0)}, {lead}. It is {name}.",
    ]
    if overview.naive_misleads:
        sentences.append(
            Caution(
                f"The average person infects {wording.near_one(overview.naive_r)}, "
                "which is on the wrong side of 1."
            )
        )
    return Page(figure, tuple(sentences), (Table("Growth", ("Figure", "Value"), rows),))
