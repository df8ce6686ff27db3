import re
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest
from making import lopsided, make

import core
from core import Group, InputError, Measure

RULES = [
    (lambda: Group("Fit", -1), 'Group "Fit": Size must not be negative; it is -1.'),
    (lambda: Group("Fit", 1.5), "Size must be a whole number; it is 1.5."),
    (lambda: Group("Fit", float("nan")), "Size must be a number, not NaN."),
    (lambda: Group("Fit", "10"), 'Size must be a number, not "10".'),
    (lambda: Group("Fit", True), "Size must be a number, not True."),
    (lambda: Group("Fit", 10**10 + 1), "Size must be at most 10,000,000,000"),
    (lambda: Group("Fit", 10, 6, 5), "6 infected and 5 immune are more than its size, 10 people."),
    (
        lambda: Group("Fit", 10, fatality=2),
        "Fatality must be at most 1 (100%); it is 2. For 2 in a hundred, write 2% or 0.02.",
    ),
    (lambda: Group(" ", 10), "The name must not be empty."),
    (lambda: Group("a\nb", 10), "The name must be a single line"),
    (lambda: Group("a\0", 10), "control character"),
    (
        lambda: replace(lopsided(), groups=[Group("é", 1), Group("e\u0301", 1)]),
        "Groups 1 and 2 have the same name",
    ),
    (lambda: replace(lopsided(), groups=[], per_case=[]), "at least one group"),
    (lambda: replace(lopsided(), per_case=[[1, 2]]), "per_case needs one row a group: 2 in all, not 1."),
    (
        lambda: replace(lopsided(), per_case=[[1, 2], [3]]),
        "per_case, row 2 needs one number a group: 2 in all, not 1.",
    ),
    (
        lambda: replace(lopsided(), per_case=[[1.0, 2.0], [-3.0, 4.0]]),
        "per_case, row 2, column 1 (B → A): Infections per case must not",
    ),
    (
        lambda: replace(lopsided(), per_case=[[1.0, np.nan], [3.0, 4.0]]),
        "row 1, column 2 (A → B): Infections per case must be a number",
    ),
    (
        lambda: replace(lopsided(), per_case=[[1.0, np.inf], [3.0, 4.0]]),
        "row 1, column 2 (A → B): Infections per case must be at most",
    ),
    (lambda: make(np.zeros((201, 201)), 1), "There are 201 groups; the limit is 200."),
    (lambda: lopsided(runs=1_000_001), "Runs must be at most 1,000,000"),
    (lambda: make(np.zeros((21, 21)), 1, runs=10**6), "limit of 20,000,000 for runs times groups"),
    (lambda: lopsided(days=36_501), "(days) must be at most 36,500"),
    (lambda: lopsided(model="dayly"), 'Unknown model "dayly". The nearest known one is "daily".'),
    (
        lambda: lopsided(model="daily", infectious_days=0.5),
        "(infectious_days) must be at least 1 in a day-by-day model",
    ),
    (lambda: lopsided(latent_days=0.001), "(latent_days) must be 0, or at least 0.1"),
    (lambda: lopsided(start_date="17/03/2020"), "must be a date such as 2020-03-17"),
    (
        lambda: Measure(name="X", start_day=5, end_day=5),
        'Measure "X": It must end after it starts, not on day 5 (end_day)',
    ),
    (lambda: Measure(trigger="beds"), 'Unknown trigger "beds"'),
    (lambda: Measure(duration_days=4), "need a trigger"),
    (
        lambda: Measure(trigger="hospital", trigger_level=1, release_level=2),
        "must not be above the level at which it starts",
    ),
    (lambda: lopsided(measures=[Measure(groups=["C"])]), 'groups: Unknown group "C"'),
    (
        lambda: lopsided(measures=[Measure(dose_order=["A", "A"])]),
        "dose_order: Entries 1 and 2 have the same name",
    ),
    (lambda: lopsided(measures=[Measure(contacts=-1)]), "(contacts) must not be negative"),
    (
        lambda: lopsided(measures=[Measure(contacts=[[1, 1], [1]])]),
        "contacts, row 2 needs one number a group",
    ),
    (
        lambda: lopsided(measures=[Measure(extra_removal=[0.1])]),
        "extra_removal needs one number a group: 2 in all, not 1.",
    ),
]


@pytest.mark.parametrize(("build", "sentence"), RULES, ids=[sentence[:40] for _, sentence in RULES])
def test_each_rule_has_its_sentence(build, sentence):
    with pytest.raises(InputError, match=re.escape(sentence)):
        build()


def test_a_scenario_cannot_be_changed():
    scenario = lopsided()
    with pytest.raises(FrozenInstanceError):
        scenario.runs = 5
    with pytest.raises(ValueError, match="read-only"):
        scenario.matrix[0, 0] = 5
    assert hash(scenario) == hash(lopsided())


def test_the_names_that_scripts_rely_on():
    released = (
        "Group InputError Measure Scenario analyse evenly_mixed load_preset load_scenario save_scenario "
        "simulate"
    )
    assert set(released.split()) <= set(core.__all__)
    scenario = core.load_preset("cashiers")
    assert core.analyse(scenario).r0 == pytest.approx(3)
    assert core.simulate(scenario).series["infectious"][1].tolist() == pytest.approx([90, 2.5])
