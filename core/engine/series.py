"""From the flows that a batch recorded to the series that people look at."""

import math

import numpy as np

from core.arrays import Array
from core.scenario import Scenario

Flows = dict[str, Array]
_CARRIED_FORWARD = ("protected",)


def padded(flows: Flows, steps: int) -> Flows:
    """Flows of an epidemic that ended early, continued to `steps` rows."""
    result = {}
    for key, values in flows.items():
        if (missing := steps - len(values)) > 0:
            last = values[-1:] if key in _CARRIED_FORWARD else np.zeros_like(values[-1:])
            values = np.concatenate([values, np.repeat(last, missing, axis=0)])
        result[key] = values
    return result


def step_count(scenario: Scenario, recorded: int) -> int:
    """Rows in a series. A generation model runs on until the last death and the last discharge."""
    if scenario.rules.clock != "generation":
        return scenario.days + 1 if scenario.rules.immunity else recorded
    stay = scenario.hospital_delay_days + scenario.hospital_stay_days if scenario.has_hospital else 0
    return recorded + math.ceil(max(stay, scenario.death_delay_days) / scenario.step_days)


def derive_series(flows: Flows, scenario: Scenario) -> dict[str, Array]:
    """Each flow and each series is steps x groups x lanes. Row 0 of "new" holds the first cases."""
    infections = flows["new"]
    cumulative = np.cumsum(infections, axis=0)
    new = infections.copy()
    new[0] = 0
    never_immune = (scenario.column("size") - scenario.column("immune"))[:, None]
    series = {
        "susceptible": np.maximum(never_immune - cumulative - flows.get("protected", 0.0), 0.0),
        "infectious": flows.get("infectious", infections),
        "new_infections": new,
        "cumulative_infections": cumulative,
    }
    series |= {key: flows[key] for key in ("latent", "protected") if key in flows}
    dying = flows["dying"] if "dying" in flows else infections * scenario.column("fatality")[:, None]
    series["deaths"] = delayed(dying, scenario.death_delay_days / scenario.step_days)
    series["cumulative_deaths"] = np.cumsum(series["deaths"], axis=0)
    if "admitted" in flows:
        enter = scenario.hospital_delay_days / scenario.step_days
        leave = enter + scenario.hospital_stay_days / scenario.step_days
        bound = np.cumsum(flows["admitted"], axis=0)
        series["admissions"] = delayed(flows["admitted"], enter)
        series["hospital"] = np.maximum(delayed(bound, enter) - delayed(bound, leave), 0.0)
    return series


def delayed(values: Array, steps: float) -> Array:
    """`values` moved `steps` rows later; part of a step is shared between two rows."""
    if steps == 0:
        return values
    whole, part = int(steps), steps % 1
    moved = np.zeros_like(values)
    for lag, share in ((whole, 1 - part), (whole + 1, part)):
        if share and lag < len(values):
            moved[lag:] += share * values[: len(values) - lag]
    return moved
