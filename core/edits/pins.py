"""Edits of the pinned scenarios."""

from dataclasses import replace

from core.scenario import Pin, Scenario


def with_pin(scenario: Scenario, name: str, pinned: Scenario | None = None) -> Scenario:
    """Pin the scenario itself, or another."""
    return replace(scenario, pins=(*scenario.pins, Pin(name, (pinned or scenario).inputs)))


def with_pin_renamed(scenario: Scenario, index: int, name: str) -> Scenario:
    pins = tuple(replace(pin, name=name) if i == index else pin for i, pin in enumerate(scenario.pins))
    return replace(scenario, pins=pins)


def without_pin(scenario: Scenario, index: int) -> Scenario:
    return replace(scenario, pins=scenario.pins[:index] + scenario.pins[index + 1 :])


def with_inputs_of(scenario: Scenario, other: Scenario) -> Scenario:
    """Take every input from `other`, and keep the title, the pins and the data."""
    same_places = scenario.names == other.names and len(scenario.measures) == len(other.measures)
    return replace(
        other,
        name=scenario.name,
        description=scenario.description,
        source=scenario.source,
        based_on=scenario.based_on,
        sweep=scenario.sweep if same_places else None,
        observed=scenario.observed,
        pins=scenario.pins,
    )
