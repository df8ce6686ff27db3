"""A measure in words: what it does, when, and to what effect."""

import numpy as np

from core import wording
from core.analysis.snapshot import Snapshot
from core.analysis.spectrum import spectral_radius
from core.edits.measures import with_measure_values
from core.engine.simulate import simulate, without_chance
from core.job import Job, Subjob
from core.measure import TRIGGERS, Measure
from core.pages.common import when
from core.scenario import Scenario


def measure_effects(measure: Measure) -> str:
    effects = []
    who = "" if measure.groups is None else f" involving {wording.listed(measure.groups) or 'nobody'}"
    if isinstance(measure.contacts, tuple):
        effects.append(f"contacts{who} changed cell by cell")
    elif measure.contacts != 1:
        effects.append(f"contacts{who} × {wording.number(measure.contacts)}")
    if np.any(measure.extra_removal):
        shares = dict.fromkeys(wording.percent(f(measure.extra_removal)) for f in (np.min, np.max))
        effects.append(f"{' to '.join(shares)} of cases isolated a day")
    for factor, what in ((measure.fatality_factor, "deaths"), (measure.hospital_factor, "admissions")):
        if factor != 1:
            effects.append(f"{what} × {wording.number(factor)}")
    if measure.doses_per_day:
        order = f", first to {measure.dose_order[0]}" if measure.dose_order else ""
        efficacy = wording.percent(measure.efficacy)
        effects.append(f"{wording.people(measure.doses_per_day)} doses a day, {efficacy} effective{order}")
    if measure.season_strength:
        swing = wording.percent(measure.season_strength)
        effects.append(f"contacts swing by {swing}, peaking on day {measure.season_peak_day:g}")
    return "; ".join(effects) or "no effect yet"


def measure_timing(measure: Measure, scenario: Scenario) -> str:
    text = f"from {when(scenario, measure.start_day)}"
    text += "" if measure.end_day is None else f" until {when(scenario, measure.end_day)}"
    if measure.trigger:
        text += f", when {TRIGGERS[measure.trigger]} pass {wording.people(measure.trigger_level)}"
        ends = [f"for {wording.counted(measure.duration_days, 'day')}"] if measure.duration_days else []
        if measure.release_level is not None:
            ends.append(f"until they fall below {wording.people(measure.release_level)}")
        text += ", " + " or ".join(ends) if ends else ""
    return text + (f", fading in over {measure.fade_in_days:g} days" if measure.fade_in_days > 1 else "")


def measure_outcome(scenario: Scenario, index: int) -> str:
    """The R0 that results once a measure is at full strength, together with those that overlap it."""
    measure = scenario.measures[index]
    if not measure.enabled:
        return "This measure is switched off."
    last_day = np.inf if measure.end_day is None else measure.end_day - 1
    day = int(min(measure.start_day + max(measure.fade_in_days - 1, 0), last_day))
    if measure.season_strength:
        day += round((measure.season_peak_day - day) % 365) if measure.end_day is None else 0
    strengths = np.array(
        [1.0 if m is measure else _scheduled_strength(m, day) for m in scenario.active_measures]
    )
    others = [
        m.name for m, s in zip(scenario.active_measures, strengths, strict=True) if s and m is not measure
    ]
    alone = np.array([float(m is measure) for m in scenario.active_measures])
    before, single, joint = (
        wording.near_one(spectral_radius(Snapshot.of(scenario, day, strength).per_case))
        for strength in (0 * alone, alone, strengths)
    )
    text = f"Alone, it takes R0 from {before} to {single}." if before != single else "It does not change R0."
    text = text.replace("Alone", "At its peak" if measure.season_strength else "Alone")
    if not others or before == single:
        return text
    return (
        f"{text} On {when(scenario, day)} it overlaps {wording.listed(others)}. Their factors multiply: "
        f"R0 is {joint}."
    )


def _scheduled_strength(measure: Measure, day: int) -> float:
    if measure.trigger or day < measure.start_day or (measure.end_day is not None and day >= measure.end_day):
        return 0.0
    return min(1.0, (day - measure.start_day + 1) / max(measure.fade_in_days, 1))


def measure_toll(scenario: Scenario, index: int, job: Job) -> str:
    """What the measure changes in the end, without chance, as a sentence to add."""
    if not scenario.measures[index].enabled:
        return ""
    key = "deaths" if scenario.column("fatality").any() else "infections"
    on = without_chance(scenario.inputs)
    off = with_measure_values(on, index, enabled=False)
    with_it, without = (wording.roughly(simulate(version, Subjob(job)).total(key)) for version in (on, off))
    luck = " (leaving out chance)" * scenario.rules.random
    return f" {key.capitalize()}{luck}: {with_it} with it, {without} without."
