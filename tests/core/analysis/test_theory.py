import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from making import RANDOM_MODELS, edge_cases, lopsided, make, scenarios

from core import Measure, analyse, evenly_mixed, load_preset, simulate
from core.analysis import one_group
from core.analysis.effective_r import effective_r
from core.analysis.growth import mix_over_time
from core.analysis.sensitivity import sensitivity
from core.edits.matrix import with_cells


@pytest.mark.parametrize(
    ("matrix", "r0", "mix", "unique", "settles"),
    [
        ([[2, 0], [0, 2]], 2, [0.5, 0.5], False, True),
        ([[0, 0], [0, 0]], 0, [0.5, 0.5], False, True),
        ([[0, 1], [4, 0]], 2, [2 / 3, 1 / 3], True, False),
        ([[2, 1], [0, 0]], 2, [2 / 3, 1 / 3], True, True),
        ([[1, 1], [0, 1]], 1, [0, 1], True, True),
        ([[0.5, 0], [3, 2]], 2, [2 / 3, 1 / 3], True, True),
        ([[0, 2, 0], [0, 0, 2], [2, 0, 0]], 2, [1 / 3] * 3, True, False),
    ],
)
def test_r0_and_case_mix_of_awkward_matrices(matrix, r0, mix, unique, settles):
    overview = analyse(make(matrix, 1000))
    assert overview.r0 == pytest.approx(r0, abs=1e-14)
    assert overview.case_mix.shares == pytest.approx(mix, abs=1e-12)
    assert (overview.case_mix.unique, overview.case_mix.settles) == (unique, settles)


def test_an_empty_group_has_no_part_in_any_figure():
    overview = analyse(edge_cases()["an empty group"])
    assert (overview.r0, overview.naive_r, overview.case_mix.shares.tolist()) == (1.5, 1.5, [1, 0])


@given(scenarios())
def test_the_case_mix_is_a_left_eigenvector_and_the_final_size_solves_its_equation(scenario):
    overview, size = analyse(scenario), scenario.column("size")
    matrix, mix, total = overview.snapshot.per_case, overview.case_mix.shares, overview.final_size
    assert mix @ matrix == pytest.approx(overview.r0 * mix, abs=1e-10)
    assert mix.sum() == pytest.approx(float(size.any()))
    iterated = scenario.column("infected")  # from below: a second method, which also finds the right root
    for _ in range(3000):
        iterated = scenario.column("infected") + scenario.susceptible * -np.expm1(
            -iterated @ matrix / np.maximum(size, 1)
        )
    assert total == pytest.approx(iterated, rel=1e-8)


def test_the_final_size_at_r0_exactly_1():
    total = analyse(make([[1.0]], 10**10, 1)).final_size[0]
    assert total == pytest.approx(math.sqrt(2e10), rel=1e-5)


def test_the_benchmark_keeps_the_naive_r_and_infects_by_size():
    even = evenly_mixed(load_preset("standard"))
    assert even.matrix == pytest.approx(np.array([[11 / 30, 22 / 30]] * 2))
    assert analyse(even).r0 == pytest.approx(1.1)
    assert analyse(load_preset("cashiers")).naive_misleads
    assert not analyse(load_preset("standard")).naive_misleads


@pytest.mark.parametrize("model", ["daily", "daily-growth", "continuous", "reed-frost-mean"])
@pytest.mark.parametrize(("latent", "extra"), [(0, 0), (3, 0), (0.4, 0), (0, [0.2, 0]), (2, [0, 0.05])])
def test_growth_and_mix_are_those_of_the_simulation(model, latent, extra):
    scenario = make(
        [[0.5, 1.4], [0.25, 0.9]],
        [10**10, 3 * 10**9],
        [1, 0],
        model=model,
        days=90,
        latent_days=latent,
        measures=[Measure(extra_removal=extra)],
    )
    overview, infectious = analyse(scenario), simulate(scenario).series["infectious"]
    step = 25 if model == "reed-frost-mean" else 89
    factor = (infectious[step + 1].sum() / infectious[step].sum()) ** (1 / scenario.step_days)
    assert overview.growth.daily_factor == pytest.approx(factor, rel=1e-5)
    assert overview.infectious_mix == pytest.approx(infectious[step] / infectious[step].sum(), rel=1e-4)
    mixes = mix_over_time(overview.snapshot, scenario.column("infected"), 10)
    assert mixes == pytest.approx(infectious[:10] / infectious[:10].sum(axis=1, keepdims=True), abs=1e-5)
    assert overview.growth.daily_factor**overview.growth.doubling_days == pytest.approx(2)


def test_a_daily_model_cannot_remove_more_than_everyone_and_r0_knows_it():
    scenario = make(
        [[0.5]], 10**9, 1000, model="daily", infectious_days=2, measures=[Measure(extra_removal=0.9)]
    )
    assert analyse(scenario).r0 == 0.25
    assert simulate(scenario).total("infections") == pytest.approx(1000 / 0.75, rel=1e-5)
    assert analyse(scenario).growth.halving_days == pytest.approx(0.5)


@pytest.mark.parametrize("model", RANDOM_MODELS)
@pytest.mark.parametrize("group", [0, 1])
def test_the_chance_of_dying_out_is_that_of_the_runs(model, group):
    scenario = make(
        [[0.4, 2.2], [0.3, 1.4]],
        [10**5, 3 * 10**5],
        np.eye(2)[group],
        [0, 30_000],
        model=model,
        runs=3000,
        days=200,
    )
    chance = analyse(scenario).dying_out[group]
    fizzled = (simulate(scenario, series=False).outcomes["infections"].sum(axis=0) < 300).mean()
    assert fizzled == pytest.approx(chance, abs=4 * math.sqrt(chance * (1 - chance) / 3000))
    assert analyse(scenario).chance_of_fizzling == chance


def test_effective_r_follows_measures_and_immunity():
    scenario = lopsided(
        model="daily", measures=[Measure(start_day=40, end_day=60, contacts=0.5, groups=["B"])]
    )
    result = simulate(scenario)
    found = effective_r(result)
    for day in (0, 39, 40, 59, 60, 120):
        matrix = (
            analyse(scenario, day).snapshot.per_case * result.series["susceptible"][day] / [20_000, 70_000]
        )
        assert found.r[day] == pytest.approx(max(abs(np.linalg.eigvals(matrix))))
        assert found.without_immunity[day] == pytest.approx(analyse(scenario, day).r0)


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize(
    "scenario",
    [
        lopsided(immune=[2000, 0], measures=[Measure(contacts=0.9, groups=["A"], extra_removal=[0.03, 0])]),
        make(
            [[1.5, 0, 0], [0.2, 0.5, 0.3], [0, 0.4, 0.2]],
            [900, 4000, 2000],
            [5, 0, 0],
            fatality=[0.01, 0.1, 0.3],
        ),
    ],
    ids=["measures", "untouched groups"],
)
def test_slopes_against_small_changes(scenario, keep):
    overview, step = analyse(scenario), 1e-7
    found = sensitivity(overview)
    for cell in np.ndindex(scenario.matrix.shape):
        if not (keep and cell[0] == cell[1]):
            changed = analyse(with_cells(scenario, {cell: scenario.matrix[cell] + step}, keep))
            for slopes, change in (
                (found.r0, changed.r0 - overview.r0),
                (found.deaths, (changed.final_deaths - overview.final_deaths).sum()),
            ):
                slope = (slopes.totals_kept if keep else slopes.others_fixed)[cell]
                assert slope == pytest.approx(change / step, rel=1e-4, abs=1e-5)


def test_where_there_is_no_slope_it_says_so():
    found = sensitivity(analyse(edge_cases()["disconnected"]))
    assert found.r0 is None
    assert np.isinf(found.deaths.others_fixed).tolist() == [[False, True], [False, False]]


def test_the_phase_path_is_the_textbook_epidemic():
    x, y = one_group.path(2.5, 0.9, 0.05)
    series = simulate(replace(make([[2.5]], 10**6, 50_000, 50_000), model="continuous")).series
    s, i = series["susceptible"][:, 0] / 1e6, series["infectious"][:, 0] / 1e6
    assert np.interp(s, x[::-1], y[::-1]) == pytest.approx(i, abs=1e-4)
    assert (x[-1], y[-1]) == pytest.approx((s[-1], 0), abs=1e-9)
    assert y.max() == pytest.approx(one_group.peak(2.5, 0.9, 0.05), abs=1e-4)


@pytest.mark.parametrize(
    ("matrix", "last_shares"),
    [
        ([[1e-300, 1], [0, 0]], [0, 1]),
        ([[0, 1e-300], [0.5, 0]], [1, 0]),
        (np.diag([0.5] + [0] * 199) + np.diag([50.0] * 199, 1), [0.0099, 0.99]),
    ],
    ids=["tiny radius", "tiny cell", "long chain"],
)
def test_the_case_mix_survives_extreme_scales(matrix, last_shares):
    overview = analyse(make(matrix, 1000, 1))
    assert overview.case_mix.shares[-2:] == pytest.approx(last_shares, abs=1e-12)
    assert not np.isnan(sensitivity(overview).r0.others_fixed).any()
