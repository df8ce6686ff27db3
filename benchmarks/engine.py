"""Simulations and sweeps, without a window."""

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from benchmarks.baseline import plain_final_sizes
from benchmarks.timing import Row, duration, peak_memory, side_by_side, speed_up
from core import Scenario, evenly_mixed, load_preset, simulate
from core.edits.groups import with_group_values
from core.sweeps.grid import Grid
from core.sweeps.run import run_sweep

_MILLION_RUNS = """
import dataclasses, core
core.simulate(dataclasses.replace(core.load_preset("standard"), runs=10**6)).summarised()
"""


def _summarised(scenario: Scenario) -> None:
    simulate(scenario).summarised()


def _command(runs: int) -> None:
    subprocess.run(
        [sys.executable, "main.py", "run", "standard", "--runs", str(runs)], check=True, capture_output=True
    )


def _against_the_plain_loop(work: str, scenario: Scenario, repeats: int, least: float | None = None) -> Row:
    ours, plain = side_by_side(
        [partial(_summarised, scenario), partial(plain_final_sizes, scenario)], repeats
    )
    return speed_up(work, ours, plain, least)


def runs() -> Iterator[Row]:
    standard = replace(load_preset("standard"), runs=100_000)
    yield _against_the_plain_loop("100,000 standard runs, bands included", standard, 5, 1.6)
    whole, start_up, plain = side_by_side(
        [partial(_command, 100_000), partial(_command, 1), partial(plain_final_sizes, standard)], 5
    )
    yield speed_up("The same as a whole command, less one of a single run", whole - start_up, plain, 1.9)
    country = with_group_values(standard, {0: {"size": 110_000_000}, 1: {"size": 220_000_000}})
    yield _against_the_plain_loop("100,000 runs of 330 million people", country, 3)
    yield _against_the_plain_loop(
        "100,000 runs at R0 = 1", replace(evenly_mixed(load_preset("critical")), runs=100_000), 3
    )


def million() -> Iterator[Row]:
    peak = peak_memory(_MILLION_RUNS)
    scenarios = [replace(load_preset("standard"), runs=runs) for runs in (10**5, 10**6)]
    tenth, whole = side_by_side([partial(_summarised, scenario) for scenario in scenarios], 3)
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
