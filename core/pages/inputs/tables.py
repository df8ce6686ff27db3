"""A scenario's inputs as tables."""

from core.basics.arrays import Array
from core.basics.version import VERSION
from core.edits.ranges import target_of
from core.edits.venues import venue_parts
from core.files.table import Cell, Table
from core.library.swapping import disease_of
from core.pages.inputs.diseases import disease_table
from core.pages.inputs.measures import measure_effects, measure_timing
from core.scenario import Group, Scenario
from core.scenario.matrix import Rows
from core.scenario.settings import settings_of
from core.scenario.venues import at


def is_used(scenario: Scenario, key: str) -> bool:
    """Whether a number of the scenario makes a difference to its results."""
    random, in_doubt = scenario.rules.random, bool(scenario.active_ranges)
    lethal = bool(scenario.column("fatality").any())
    return {
        "runs": random,
        "draws": in_doubt,
        "seed": random or in_doubt,
        "days": scenario.last_step is not None,
        "immunity_days": scenario.rules.immunity,
        "death_delay_days": lethal,
        "death_spread_days": lethal and scenario.death_delay_days > 0,
        "hospital_delay_days": scenario.has_hospital,
        "hospital_stay_days": scenario.has_hospital,
        "beds": scenario.has_hospital,
        "overflow_factor": scenario.overflows,
        "chance_per_contact": False,  # these two only convert what is typed
        "vaccine_efficacy": False,
    }.get(key, True)


def ranges_table(scenario: Scenario) -> Table:
    rows = []
    for doubt in scenario.active_ranges:
        target, origin = target_of(doubt, scenario), "95% of the fit" if doubt.values else "all alike"
        ends = (Cell(end, target.setting.display(end)) for end in (doubt.low, doubt.high))
        rows.append([target.label(scenario), *ends, target.setting.unit, origin])
    return Table("Ranges", ("Number", "From", "To", "Unit", "Values"), rows)


def input_tables(scenario: Scenario, only_used: bool = False) -> list[Table]:
    settings: list[list[object]] = [
        ["Scenario", scenario.name, ""],
        ["Model", scenario.rules.title, ""],
    ]
    for key, declared in settings_of(Scenario).items():
        value = getattr(scenario, key)
        for_hospitals = key.startswith("hospital") or key in ("beds", "overflow_factor")
        if (
            is_used(scenario, key)
            if only_used or key == "draws"
            else scenario.has_hospital or not for_hospitals
        ):
            settings.append(
                [declared.label, Cell(value, declared.display(value)), "" if key == "seed" else declared.unit]
            )
    if scenario.under_way:
        settings.append(["Already in progress on day 0", "yes", ""])
    if scenario.start_date:
        settings.append(["Start date", scenario.start_date, ""])
    settings.append(["ShieldLab version", VERSION, ""])
    columns = settings_of(Group)
    groups = [
        [g.name, *(Cell(getattr(g, k), s.display(getattr(g, k))) for k, s in columns.items())]
        for g in scenario.groups
    ]
    tables = [
        Table("Settings", ("Setting", "Value", "Unit"), settings),
        Table("Groups", ("Group", *(declared.label for declared in columns.values())), groups),
        _square("Who infects whom, per case", scenario, scenario.per_case),
    ]
    tables += [ranges_table(scenario)] if scenario.active_ranges else []
    parts = venue_parts(scenario).items()
    tables += [_square(f"Per case, {at(venue)}", scenario, part) for venue, part in parts if part.any()]
    if disease := disease_of(scenario):
        tables.append(disease_table(disease))
    if scenario.measures:
        rows = [
            [m.name, "on" if m.enabled else "off", measure_effects(m), measure_timing(m, scenario)]
            for m in scenario.measures
        ]
        tables.append(Table("Measures", ("Measure", "Switch", "Effect", "When"), rows))
    by_cell = [m for m in scenario.measures if isinstance(m.contacts, tuple)]
    return tables + [
        _square(f"Factors of {m.name}", scenario, m.contact_factors(scenario.names)) for m in by_cell
    ]


def _square(title: str, scenario: Scenario, cells: Rows | Array) -> Table:
    rows = [[name, *row] for name, row in zip(scenario.names, cells, strict=True)]
    return Table(title, ("The row infects the column", *scenario.names), rows)
