"""`daily-stochastic` against epydemix, if that is installed. It is never a dependency."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from benchmarks.timing import Row, side_by_side
from core import Scenario, load_preset, simulate

_PEER_RUNS = 100
_WORK = "`daily-stochastic`, 2 groups, 365 days, per run, against epydemix"


def _peer_model(scenario: Scenario) -> Any:
    from epydemix import EpiModel
    from epydemix.population import Population

    size = scenario.column("size")
    population = Population()
    population.add_population(size, list(scenario.names))
    # Its rows are the people at risk, and it divides by the size of the infecting group.
    population.add_contact_matrix((scenario.matrix * size[:, None] / size).T)
    model = EpiModel(compartments=["S", "I", "R"])
    model.set_population(population)
    rate = 1 / scenario.infectious_days
    model.add_transition("S", "I", kind="mediated", params=(rate, "I"))
    model.add_transition("I", "R", kind="spontaneous", params=rate)
    return model


def peer() -> Iterator[Row]:
    if not (find_spec("epydemix") and find_spec("numba")):
        yield Row(_WORK, "not run: needs `pip install 'epydemix[numba]'`")
        return
    scenario = replace(load_preset("standard"), model="daily-stochastic")
    model = _peer_model(scenario)
    start = {"S": scenario.susceptible, "I": scenario.column("infected"), "R": np.zeros(2)}

    def theirs(runs: int = _PEER_RUNS) -> None:
        model.run_simulations("2021-01-01", "2021-12-31", start, runs, apply_linear_approximation=True, rng=1)

    theirs(1)  # numba compiles
    for runs in (100_000, 10_000):
        ours, other = side_by_side([partial(simulate, replace(scenario, runs=runs)), theirs], 3)
        ours, other = ours / runs, other / _PEER_RUNS
        measured = f"{other / ours:.0f}x ({ours * 1e6:.0f} µs against {other * 1e3:.1f} ms)"
        yield Row(f"{_WORK}, in {runs:,} runs", measured, "at least 500x", other / ours >= 500)
