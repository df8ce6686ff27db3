"""Simulations and sweeps, without a window."""

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from benchmarks.baseline import plain_final_sizes
from benchmarks.timing import Row, duration, side_by_side, speed_up
from core import Scenario, evenly_mixed, load_preset, simulate
from core.edits.groups import with_group_values
from core.sweeps.grid import Grid
from core.sweeps.run import run_sweep

_MILLION_RUNS = """
import benchmarks, dataclasses, resource, sys, core
from benchmarks.timing import side_by_side
scenarios = [dataclasses.replace(core.load_preset("standard"), runs=n) for n in (10**5, 10**6)]
works = [lambda s=s: core.simulate(s).summarised() for s in scenarios]
works[1]()  # first, as a helper process inherits the peak of its parent
own, helper = (resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
peak = (own + core.engine.cores.core_count() * helper) * (1 if sys.platform == "darwin" else 1024)
print(*side_by_side(works, 3), peak)
"""


def _against_the_plain_loop(work: str, scenario: Scenario, repeats: int, least: float | None = None) -> Row:
    ours, plain = side_by_side(
        [lambda: simulate(scenario).summarised(), partial(plain_final_sizes, scenario)], repeats
    )
    return speed_up(work, ours, plain, least)


def runs() -> Iterator[Row]:
    standard = replace(load_preset("standard"), runs=100_000)
    yield _against_the_plain_loop("100,000 standard runs, bands included", standard, 5, 1.6)
    country = with_group_values(standard, {0: {"size": 110_000_000}, 1: {"size": 220_000_000}})
    yield _against_the_plain_loop("100,000 runs of 330 million people", country, 3)
    yield _against_the_plain_loop(
        "100,000 runs at R0 = 1", replace(evenly_mixed(load_preset("critical")), runs=100_000), 3
    )


def million() -> Iterator[Row]:
    """In a process of its own, whose peak memory is then that of this work alone."""
    output = subprocess.run(
        [sys.executable, "-c", _MILLION_RUNS], check=True, capture_output=True, text=True
    ).stdout
    tenth, whole, peak = map(float, output.split())
    yield Row(
        "1,000,000 standard runs: memory, helper processes included",
        f"{peak / 1e6:.0f} MB",
        "under 500 MB",
        peak < 500e6,
    )
    measured = f"{whole / tenth:.1f}x the time of 100,000 ({whole:.1f} s)"
    yield Row("1,000,000 standard runs: time", measured, "at most 11x", whole / tenth <= 11)


def sweeps() -> Iterator[Row]:
    figure = load_preset("figure-2-left")
    assert figure.sweep is not None
    (taken,) = side_by_side([partial(run_sweep, replace(figure, model="reed-frost-mean"))], 5)
    yield duration("Figure 2 without chance (246 points)", taken, 0.3)
    grid = Grid(figure, figure.sweep)
    points = [grid.scenario_at(point) for point in range(figure.sweep.size)]
    ours, plain = side_by_side([partial(run_sweep, figure), lambda: list(map(plain_final_sizes, points))], 1)
    yield speed_up("Figure 2 at 10,000 runs a point", ours, plain, 1.8)
