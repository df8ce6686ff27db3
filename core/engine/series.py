"""From the flows that a batch recorded to the series that people look at."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from core.basics.arrays import Array
from core.engine.delays import by_lane, death_lags, delayed, lag_shares
from core.engine.parameters import Parameters
from core.scenario import Scenario

Flows = dict[str, Array]
#: Before a key, it marks the flow of the steps up to step 0, in an epidemic that was under way.
PAST = "past "
_CARRIED_FORWARD = ("protected", "susceptible", "cumulative_infections", "cumulative_deaths")
_WIDE_ROW = 300
_PER_STEP = ("new_infections", "deaths", "overflow_deaths", "admissions")


def padded(flows: Flows, steps: int) -> Flows:
    """Flows or series of an epidemic that ended early, continued to `steps` rows."""
    result = {}
    for key, values in flows.items():
        if (missing := steps - len(values)) > 0 and not key.startswith(PAST):
            last = values[-1:] if key in _CARRIED_FORWARD else np.zeros_like(values[-1:])
            values = np.concatenate([values, np.repeat(last, missing, axis=0)])
        result[key] = values
    return result


def cut(flows: Flows, steps: int) -> Flows:
    return {key: values if key.startswith(PAST) else values[:steps] for key, values in flows.items()}


def own_or_zero(part: Flows, key: str, parts: Sequence[Flows]) -> Array:
    """A draw in which nobody is latent, or admitted, has no such series."""
    if key in part:
        return part[key]
    other = next(other[key] for other in parts if key in other)
    return np.zeros((*other.shape[:-1], next(iter(part.values())).shape[-1]), other.dtype)


def side_by_side(parts: Sequence[Flows], key: str) -> Array:
    """The lanes of all parts, whose arrays must be equally long."""
    return np.concatenate([own_or_zero(part, key, parts) for part in parts], axis=-1)


def series_of(flows: Flows, scenario: Scenario, parameters: Parameters) -> Flows:
    """With the measures' strength. Without a last step, they run on to the last death and discharge."""
    steps = len(flows["new"])
    if parameters.last_step is None:
        stay = (
            parameters.hospital_delay_days + parameters.hospital_stay_days if parameters.has_hospital else 0
        )
        last_death = parameters.death_delay_days + np.minimum(
            parameters.death_spread_days, parameters.death_delay_days
        )
        steps += math.ceil((np.maximum(stay, last_death) / parameters.step_days).max())
    elif scenario.rules.immunity:
        steps = parameters.last_step + 1
    flows = padded(flows, steps)
    return derive_series(flows, parameters) | {key: flows[key] for key in ("strength",) if key in flows}


def on_one_clock(series: Flows, parameters: Parameters, scenario: Scenario) -> Flows:
    """Generations of other lengths than the scenario's own, read off on its days."""
    pace, steps = scenario.step_days / parameters.step_days, len(series["infectious"])
    if (pace == 1).all() and parameters.last_step == scenario.last_step:
        return series
    wanted = math.ceil((steps - 1) / pace.min()) if scenario.last_step is None else scenario.last_step
    places = np.minimum(np.arange(wanted + 1)[:, None, None] * pace, steps - 1)
    before, after = np.floor(places).astype(int), np.ceil(places).astype(int)
    moved = {}
    for key, values in series.items():
        first, second = (np.take_along_axis(values, rows, axis=0) for rows in (before, after))
        moved[key] = (first + (second - first) * (places % 1)) * (pace if key in _PER_STEP else 1.0)
    return moved


def derive_series(flows: Flows, parameters: Parameters) -> dict[str, Array]:
    """Each flow and each series is steps x groups x lanes. Row 0 of "new" holds the first cases."""
    infections = flows["new"]
    cumulative = _running_total(infections)
    new = infections.copy()
    new[0] = 0
    never_immune = parameters.size - parameters.immune
    series = {
        "susceptible": np.maximum(never_immune - cumulative - flows.get("protected", 0.0), 0.0),
        "infectious": flows.get("infectious", infections),
        "new_infections": new,
        "cumulative_infections": cumulative,
    }
    series |= {key: flows[key] for key in ("susceptible", "latent", "protected") if key in flows}
    dying = flows["dying"] if "dying" in flows else infections * parameters.fatality
    lags = by_lane(
        death_lags, parameters.death_delay_days, parameters.death_spread_days, parameters.step_days
    )
    series["deaths"] = _after_day_0(delayed(_with_past(dying, flows.get(PAST + "dying")), lags), flows)
    series["cumulative_deaths"] = _running_total(series["deaths"])
    if "without_bed" in flows:
        extra = _with_past(flows["without_bed"], flows.get(PAST + "without_bed"))
        series["overflow_deaths"] = _after_day_0(delayed(extra, lags), flows)
    if "admitted" in flows:
        enter = parameters.hospital_delay_days / parameters.step_days
        leave = enter + parameters.hospital_stay_days / parameters.step_days
        entering, leaving = by_lane(lag_shares, enter), by_lane(lag_shares, leave)
        admitted = _with_past(flows["admitted"], flows.get(PAST + "admitted"))
        bound = _running_total(admitted)
        series["admissions"] = _after_day_0(delayed(admitted, entering), flows)
        series["hospital"] = np.maximum(delayed(bound, entering) - delayed(bound, leaving), 0.0)[-len(new) :]
    return series


def _running_total(values: Array) -> Array:
    """As np.cumsum, which over wide rows is several times slower."""
    if values[0].size < _WIDE_ROW:
        return np.cumsum(values, axis=0)
    totals = values.copy()
    for earlier, row in pairwise(totals):
        row += earlier
    return totals


def _with_past(values: Array, past: Array | None) -> Array:
    return values if past is None else np.concatenate([past, values[1:]])


def _after_day_0(events: Array, flows: Flows) -> Array:
    """Without what happened before the start, in an epidemic that was under way."""
    events = events[-len(flows["new"]) :]
    if PAST + "dying" in flows:
        events[0] = 0
    return events
