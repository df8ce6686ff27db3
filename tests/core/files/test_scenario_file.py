import codecs
import dataclasses
import datetime
import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from making import lopsided, scenarios

from core import Group, InputError, Measure, Range, Scenario, load_scenario, save_scenario
from core.files import scenario_file
from core.files.scenario_file import parse_scenario, scenario_text
from core.scenario import Pin
from core.scenario.observed import Observed
from core.scenario.sweep import Axis, Sweep

ROOT = Path(__file__).parents[3]
FORMAT_1 = ROOT / "tests" / "data" / "format-1.shieldlab"
KEPT = sorted(FORMAT_1.parent.glob("*.shieldlab"))
SMALL = (
    'format = 1\nmodel = "daily"\n[[groups]]\nname = "Âgés"\nsize = 1e3\n[transmission]\nper_case = [[2]]\n'
)
KINDS = (Scenario, Group, Measure, Sweep, Axis, Observed, Pin, Range)


def test_a_format_1_file_with_every_key_opens_whole():
    assert load_scenario(FORMAT_1) == Scenario(
        name="Every key, même les accents",
        description='Two lines,\nwith "quotes".',
        source="Our own",
        based_on="standard",
        model="daily",
        runs=500,
        seed=7,
        days=200,
        start_date=datetime.date(2020, 2, 15),
        infectious_days=6.5,
        latent_days=2,
        death_delay_days=18,
        death_spread_days=9,
        hospital_delay_days=6,
        hospital_stay_days=12,
        beds=900,
        chance_per_contact=0.05,
        groups=(Group("Old", 100_000, 10, 500, 0.02, 0.1), Group("Young", 400_000)),
        per_case=((0.5, 0.75), (0.25, 2)),
        measures=(
            Measure(
                name="Shielding",
                enabled=False,
                start_day=30,
                end_day=90,
                fade_in_days=7,
                contacts=0.25,
                groups=("Old",),
                lockdown=False,
                extra_removal=0.02,
                fatality_factor=0.5,
                hospital_factor=0.75,
                doses_per_day=1000,
                efficacy=0.9,
                dose_order=("Young", "Old"),
                season_strength=0.2,
                season_peak_day=15,
            ),
            Measure(
                name="Triggered",
                contacts=((0.1, 0.2), (0.3, 0.4)),
                extra_removal=(0.1, 0.05),
                trigger="hospital",
                trigger_level=300,
                release_level=100,
                duration_days=28,
            ),
        ),
        sweep=Sweep(
            axes=(
                Axis(target="per_case[2,1]", first=0.5, last=1.5, count=3, scale=0.3, scale_by_other=0.8),
                Axis(target="per_case[1,2]", values=(0, 0.25)),
            ),
            keep_row_totals=True,
            show="peak",
            heat_map=True,
        ),
        observed=Observed(
            name="Admissions",
            kind="admissions",
            cumulative=True,
            values=(4, 9),
            dates=(datetime.date(2020, 3, 1), datetime.date(2020, 3, 3)),
        ),
        pins=(
            Pin(
                "One group", Scenario(model="continuous", groups=(Group("All", 1000, 1),), per_case=((2.5,),))
            ),
        ),
    )


@pytest.mark.parametrize("files", [KEPT, [ROOT / "docs" / "file-format.md"]], ids=["kept files", "manual"])
def test_every_key_is_in(files):
    text = "".join(file.read_text(encoding="utf-8") for file in files)
    keys = {field.name for kind in KINDS for field in dataclasses.fields(kind)}
    assert [key for key in keys if not re.search(rf"[\n.\[`]{key}( =|]|`)", text)] == []


@pytest.mark.parametrize("file", KEPT, ids=lambda file: file.stem)
def test_a_saved_file_opens_as_it_was(tmp_path, file):
    save_scenario(load_scenario(file), tmp_path / "a.shieldlab")
    assert load_scenario(tmp_path / "a.shieldlab") == load_scenario(file)


@given(scenarios(), st.text(st.sampled_from("aé\"'\\\n\r\t=#[ 😀")))
def test_any_scenario_survives_its_file(scenario, text):
    scenario = replace(scenario, description=text, name=text, pins=(Pin("p", scenario),))
    assert parse_scenario(scenario_text(scenario)) == scenario


def test_missing_optional_keys_take_their_defaults():
    scenario = parse_scenario(SMALL)
    assert (scenario.runs, scenario.seed, scenario.days, scenario.infectious_days, scenario.latent_days) == (
        10_000,
        1,
        365,
        5,
        0,
    )
    assert scenario.groups == (Group("Âgés", 1000, 0, 0, 0.0),)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_files_saved_by_notepad_open(tmp_path, encoding, line_end):
    (path := tmp_path / "a.shieldlab").write_bytes(SMALL.replace("\n", line_end).encode(encoding))
    assert load_scenario(path) == parse_scenario(SMALL)


@pytest.mark.parametrize(
    ("old", "new", "sentence"),
    [
        ("size", "sise", '[[groups]] number 1: Unknown key "sise". The nearest known one is "size".'),
        ("model", "modle", 'The nearest known one is "model"'),
        ("size = 1e3\n", "", 'The key "size" is missing.'),
        ("format = 1", "format = 2", "This file has format 2, from a newer ShieldLab."),
        ("format = 1", "format = true", "format must be a whole number"),
        ("format = 1", "", 'The key "format" is missing.'),
        ("[[2]]", "[[2]", "This is not valid TOML"),
        ("1e3", "1,5", "line 5"),
        ("[[2]]", "[[nan]]", "row 1, column 1"),
        ("[[2]]", "2", "per_case must be a list"),
        ("[[groups]]", "[groups]", "groups must be sections that each start with [[groups]]"),
        ("[[2]]", "[" * 5000, "not valid TOML"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_file_is_refused_by_place(tmp_path, old, new, sentence):
    (path := tmp_path / "a.shieldlab").write_text(SMALL.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=rf"^a\.shieldlab: .*{re.escape(sentence)}"):
        load_scenario(path)


def test_a_code_page_is_not_guessed(tmp_path):
    (path := tmp_path / "a.shieldlab").write_bytes(SMALL.encode("cp1252"))
    with pytest.raises(InputError, match="Line 4 is not UTF-8"):
        load_scenario(path)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (path := tmp_path / "a.shieldlab").open("wb") as file:
        file.write(codecs.BOM_UTF8)
        file.truncate(50_000_001)
    with pytest.raises(InputError, match="larger than the limit of 50 MB"):
        load_scenario(path)


@pytest.mark.parametrize(
    "value",
    [
        "-1",
        "nan",
        "1e400",
        '"x"',
        "true",
        "[]",
        "[[]]",
        '["x", 1]',
        "{a = 1}",
        "[{}]",
        "2020-01-01",
        "12:00:00",
        "9" * 400,
    ],
)
def test_any_value_under_any_key_opens_or_is_refused_plainly(value):
    lines = FORMAT_1.read_text(encoding="utf-8").split("\n")
    refusals = 0
    for number, line in enumerate(lines):
        if " = " in line:
            try:
                scenario = parse_scenario(
                    "\n".join([*lines[:number], f"{line.split(' = ')[0]} = {value}", *lines[number + 1 :]])
                )
                assert parse_scenario(scenario_text(scenario)) == scenario
            except InputError:
                refusals += 1
    assert refusals > 50


def test_older_files_go_through_each_migration(monkeypatch):
    old = scenario_text(lopsided(seed=3))
    monkeypatch.setattr(scenario_file, "FORMAT", 3)
    monkeypatch.setitem(scenario_file.MIGRATIONS, 1, lambda table: table | {"seed": table["seed"] + 1})
    monkeypatch.setitem(scenario_file.MIGRATIONS, 2, lambda table: table | {"seed": table["seed"] * 10})
    assert parse_scenario(old).seed == 40
