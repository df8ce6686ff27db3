"""Why R0 is not the average: cases are not a fair sample of people."""

from collections.abc import Iterator

import numpy as np

from core.analysis.growth import mix_over_time
from core.analysis.overview import Overview, side_of_one
from core.basics import wording
from core.basics.arrays import Array, ratio
from core.files.table import Cell, Table, share_cell
from core.pages import common
from core.pages.figure import Axis, Figure, Line, Mark, Network, Panel
from core.pages.page import Caution, Page
from core.pages.why.question import Question

_MOST_DRAWN = 6
_MOST_TERMS = 4
_LONGEST = 200


def drivers_page(question: Question) -> Page:
    overview = question.overview()
    scenario, snapshot, mix = overview.scenario, overview.snapshot, overview.case_mix.shares
    drawn = np.sort(np.argsort(-mix, kind="stable")[:_MOST_DRAWN])
    totals = snapshot.per_case.sum(axis=1)
    network = Network(
        tuple(common.row_colour(scenario, index) for index in drawn.tolist()),
        tuple(scenario.names[index] for index in drawn),
        tuple(f"{wording.roughly(snapshot.size[index])} people" for index in drawn),
        snapshot.size[drawn],
        snapshot.per_case[np.ix_(drawn, drawn)],
        name="Infections per case",
    )
    note = (
        f"The {_MOST_DRAWN} groups with the most cases are drawn, with their strongest links. "
        if len(drawn) < len(mix)
        else ""
    )
    panels = (Panel((network,), title="How many one case infects"), _settling(overview, drawn.tolist()))
    caused = ratio(mix * totals, mix @ totals)
    rows = [
        [
            name,
            share_cell(snapshot.shares[i]),
            share_cell(mix[i]),
            Cell(totals[i], wording.number(totals[i])),
            share_cell(caused[i]),
        ]
        for i, name in enumerate(scenario.names)
    ]
    header = ("Group", "Share of people", "Share of cases", "Each case infects", "Share of infections caused")
    figure = Figure("Who drives the epidemic", panels, footnote=note + question.assumption(overview))
    return Page(figure, tuple(_sentences(overview)), (Table("Who drives it", header, rows),))


def _settling(overview: Overview, drawn: list[int]) -> Panel:
    scenario, snapshot, limit = overview.scenario, overview.snapshot, overview.infectious_mix
    start = scenario.column("infected") if scenario.column("infected").any() else snapshot.size
    mixes = mix_over_time(snapshot, start, _LONGEST)
    unsettled = np.flatnonzero((np.abs(mixes - limit) > 0.01 * np.maximum(limit, 0.01)).any(axis=1))
    last = int(np.max(unsettled, initial=0))
    steps = np.arange(40 if last == _LONGEST - 1 else min(max(10, round(1.5 * last)), _LONGEST))
    ends = steps[[0, -1]]
    marks: list[Mark] = []
    for index in drawn:
        name, colour = scenario.names[index], common.row_colour(scenario, index)
        marks += [
            Line(ends, np.full(2, snapshot.shares[index]), "dotted", 1.5, colour=colour),
            Line(ends, np.full(2, limit[index]), "dashed", 1.0, colour=colour),
            Line(steps, mixes[steps, index], width=2.5, colour=colour, label=name, name=name),
        ]
    marks += [
        Line(ends[:0], ends[:0], "dashed", 1.0, colour="muted", label="Where it settles"),
        Line(ends[:0], ends[:0], "dotted", 1.5, colour="muted", label="Share of people"),
    ]
    shares = snapshot.shares[drawn]
    log = bool((shares > 0).any() and shares[shares > 0].min() < 0.03)
    y = Axis(
        "Share of the cases",
        log=log,
        percent=True,
        low=shares[shares > 0].min() / 3 if log else 0,
        high=1.3 if log else None,
    )
    x = Axis(
        "Generation" if scenario.rules.clock == "generation" else "Day",
        low=0,
        high=float(steps[-1]),
        whole=True,
    )
    return Panel(tuple(marks), x, y, "Who the cases are, while few are immune")


def _weighted_sum(weights: Array, totals: Array) -> str:
    pairs = [(weight, total) for weight, total in zip(weights, totals, strict=True) if weight]
    terms = [f"{wording.percent(weight)} × {wording.number(total)}" for weight, total in pairs]
    return f" ({' + '.join(terms)})" if 1 < len(terms) <= _MOST_TERMS else ""


def _sentences(overview: Overview) -> Iterator[str]:
    snapshot, mix, r0 = overview.snapshot, overview.case_mix.shares, wording.near_one(overview.r0)
    totals = snapshot.per_case.sum(axis=1)
    name = common.r_name(overview)
    if overview.r0 == 0:
        yield f"No chain of infection returns to a group it has left: {name} is 0."
        return
    if snapshot.present.sum() == 1:
        yield (
            f"With one group there is nothing to average: each case infects {r0} people, and that is {name}."
        )
        return
    naive = wording.near_one(overview.naive_r) + _weighted_sum(snapshot.shares, totals)
    fair = np.allclose(mix, snapshot.shares, rtol=0.005, atol=0)
    typical = (
        "" if fair or overview.naive_misleads else f" A typical case infects {r0}."
    )  # or a caution says it
    yield f"A person picked at random would infect {naive}.{typical}"
    if fair:
        yield f"Here the cases are a fair sample of the people, so the average is right: {name} is {r0}."
    else:
        yield _unfair_sample(overview)
        nobody = " with nobody immune," if overview.scenario.column("immune").any() else ""
        if any(measure.changes_with_time for measure in overview.scenario.active_measures):
            nobody = f" while that holds,{nobody}"
        verdict = {1: "grows", 0: "neither grows nor shrinks", -1: "shrinks"}[side_of_one(overview.r0)]
        sentence = (
            f"Counted over the cases, a typical one infects {r0}{_weighted_sum(mix, totals)}. "
            f"That is {name}:{nobody} the epidemic"
        )
        yield Caution(f"{sentence} {verdict}.") if overview.naive_misleads else f"{sentence} {verdict}."
        yield from _round_trip(overview)
    yield from _doubts(overview)


def _unfair_sample(overview: Overview) -> str:
    shares, mix = overview.snapshot.shares, overview.case_mix.shares
    totals = overview.snapshot.per_case.sum(axis=1)
    top = int(np.argmax((mix - shares) * (totals if overview.r0 >= overview.naive_r else 1)))
    return (
        f"But infection does not pick at random. It finds {overview.scenario.names[top]}: "
        f"{wording.percent(shares[top])} of the people, soon {wording.percent(mix[top])} of the cases, "
        f"and each of them infects {wording.number(totals[top])}."
    )


def _round_trip(overview: Overview) -> Iterator[str]:
    """Where two groups keep the epidemic going between them, though neither could alone."""
    matrix, names = overview.snapshot.per_case, overview.scenario.names
    trips = np.where(matrix <= matrix.T, matrix * matrix.T, 0)
    first, second = divmod(int(trips.argmax()), len(names))
    if trips[first, second] > 1 and matrix.diagonal().max() < 1:
        out, back = 100 * matrix[first, second], 100 * trips[first, second]
        yield (
            f"Follow the arrows: 100 cases in {names[first]} make {wording.number(out)} in {names[second]}, "
            f"and those make {wording.number(back)} in {names[first]}."
        )


def _doubts(overview: Overview) -> Iterator[str]:
    mix = overview.case_mix
    if not mix.unique:
        yield "Separate sets of groups grow equally fast, so this mix is not unique: the first cases decide."
    if not mix.settles and overview.scenario.rules.clock == "generation":
        yield "The groups take turns from one generation to the next, so the mix swings around these shares."
    if overview.reached.any() and not overview.reached[mix.shares > 0].all():
        yield Caution("The first cases cannot reach all of these groups, so this outbreak has another mix.")
