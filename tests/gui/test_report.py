"""The report's pages."""

from dataclasses import replace

import numpy as np
import pytest
from making import make

from core import Measure, load_preset
from core.edits.pins import with_comparison, with_pin
from core.edits.ranges import R0_TARGET, with_range
from core.library.diseases import load_disease
from core.library.places import find_place
from core.library.recipes import Recipe, from_recipe
from core.pages.exports.catalogue import Catalogue
from core.pages.figure import Band
from core.pages.results.headline import headline
from gui.export.report import report_pages
from gui.export.report_layout import BODY, GAP


def germany():
    scenario = from_recipe(Recipe(find_place("Germany"), load_disease("flu-1918")))
    schools = Measure(name="Close schools", start_day=30, end_day=72, settings={"school": 0})
    measures = (schools, Measure(name="Unused idea", enabled=False, contacts=0.1))
    return with_range(replace(scenario, draws=20, measures=measures), R0_TARGET, 1.5, 2.2)


SCENARIOS = {
    "a country": germany,
    "with a pin": lambda: with_pin(germany(), "Other", replace(germany(), measures=())),
    "a school": lambda: replace(
        from_recipe(Recipe(find_place("school"), load_disease("measles"), protected=0.85)), runs=200
    ),
    "twelve pins": lambda: load_preset("second-wave"),
    "70 groups": lambda: make(np.full((70, 70), 0.03), 1000, 1, fatality=0.01, model="daily", days=60),
}


def text_of(page):
    return "\n".join(block.document().toPlainText() for block in page)


@pytest.mark.parametrize("name", SCENARIOS)
def test_page_one_stands_alone_and_the_others_are_whole_and_full(name):
    catalogue = Catalogue(SCENARIOS[name]())
    first, *others = pages = report_pages(catalogue, name)
    for part in ("The question", headline(catalogue.findings), "Main assumptions", "Model: "):
        assert part in text_of(first)
    assert sum(block.figure is not None for block in first) == 1
    heights = [sum(block.height + GAP for block in page) - GAP for page in pages]
    assert max(heights) <= BODY.height() + 0.01
    assert min(heights[:-1]) > 0.6 * BODY.height()
    assert ("Continued" in "".join(map(text_of, others))) == (name == "70 groups")
    for block in (block for page in others for block in page if "<h2>" in block.text):
        assert block.figure or block.rows or "Method" in block.text


def test_it_lists_only_what_the_model_uses():
    text = "".join(map(text_of, report_pages(Catalogue(germany()), "Flu")))
    assert "Close schools: contacts at school cut by 100%, from day 30 for 6 weeks" in text
    assert "Each case infects 1.5 to 2.2 others" in text
    for unused in ("Runs", "Chance per contact", "Fatality without a bed", "Unused idea", "Immune\n"):
        assert unused not in text


def test_page_one_explains_draws_and_gives_the_saving_once():
    scenario = with_comparison(germany(), without_measures=True)
    text = text_of(report_pages(Catalogue(scenario), "Flu")[0])
    assert "A draw is one try of values for what is in doubt; each range holds 95% of 20 draws." in text
    assert text.count(" lives, and helps in ") == 1


def test_a_long_description_flows_on():
    scenario = make([[2]], 1000, 1, model="daily", description="Word upon word. " * 2000)
    pages = report_pages(Catalogue(scenario), "Long")
    assert "".join(map(text_of, pages)).count("upon") == 2000
    assert all(sum(block.height for block in page) <= BODY.height() for page in pages)


def test_a_school_has_one_band_and_not_three_on_top_of_each_other():
    figure = Catalogue(SCENARIOS["a school"]()).page("curves").figure
    assert [mark.name[:9] for mark in figure.panels[0].marks if isinstance(mark, Band)] == ["Everyone,"] * 2
    assert "(total only)" in figure.footnote
