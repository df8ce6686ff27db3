from dataclasses import replace

import numpy as np
import pytest

from core import simulate
from core.basics.job import Job
from core.edits.matrix import scaled_to_r0
from core.edits.ranges import R0_TARGET, with_range, with_ranges_following
from core.files.scenario_file import parse_scenario, scenario_text
from core.fitting.ahead import ahead_of
from core.fitting.fit import fit
from core.fitting.joint import with_doubt_of


def test_a_fits_doubt_stays_joint(truth, counted):
    scenario = replace(truth, days=160, observed=counted(replace(truth, days=50), "new_infections", seed=1))
    scenario = with_range(scenario, R0_TARGET, 2, 3)
    found = fit(scenario, ["r0", "infected", "measures[1].contacts"], with_doubt=True)
    assert found.applied(scenario).ranges == ()
    doubting = with_doubt_of(scenario, found)
    assert found.is_applied(doubting)
    assert parse_scenario(scenario_text(doubting)) == with_ranges_following(doubting).scenario == doubting

    def band(result):
        return result.bands.quantiles["new_infections"][[0, -1], 78, -1]

    joint = simulate(replace(doubting, draws=len(found.samples) + 1))
    assert band(joint) == pytest.approx(ahead_of(found, Job()).band[:, -1], rel=0.02)
    apart = simulate(replace(doubting, ranges=tuple(replace(d, values=()) for d in doubting.ranges)))
    assert np.ptp(band(apart)) > 2 * np.ptp(band(joint))

    edited = with_ranges_following(scaled_to_r0(doubting, 2))
    assert edited.scenario.ranges == ()
    assert "fit's doubt is left out" in edited.warnings[0]
