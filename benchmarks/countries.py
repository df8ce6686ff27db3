"""The usual scenario: Germany in nine age bands, with a latent stage and hospitals, for a year."""

from dataclasses import replace

from core import Scenario
from core.library.diseases import load_disease
from core.library.places import find_place
from core.library.policies import starting_points
from core.library.recipes import Recipe, from_recipe


def country(model: str, with_measures: bool = False, days: int = 365) -> Scenario:
    scenario = from_recipe(Recipe(find_place("Germany"), load_disease("covid-2020")))
    scenario = replace(scenario, model=model, days=days)
    chosen = ("Lockdown", "Vaccination", "Seasons") if with_measures else ()
    return replace(scenario, measures=tuple(m for m in starting_points(scenario) if m.name in chosen))
