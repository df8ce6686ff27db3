"""Day 0 of an epidemic that is under way: as if cases had long been growing at that day's rate."""

import math
from dataclasses import dataclass

import numpy as np

from core.basics.arrays import Array, ratio
from core.basics.spectrum import reach
from core.engine.conditions import Conditions
from core.engine.delays import by_lane, death_lags
from core.engine.growth import step_factor
from core.engine.parameters import Parameters
from core.engine.steppers.daily import latent_shares
from core.scenario.models import Model

#: Looking back along a steeper fall than this, the numbers would overflow.
_STEEPEST_FALL = 1e-3


@dataclass(frozen=True, eq=False)
class Start:
    """Each array has a row a group and a column a scenario, after any first axis."""

    latent: Array  # taken from the susceptible
    past: Array  # steps: the infections of each earlier step. The last ends on day 0.
    fate_to_come: Array  # steps: how many of those have yet to reach their day of death, should they die


def start_under_way(model: Model, parameters: Parameters, conditions: Conditions) -> Start:
    removal = parameters.simulated_removal(model, conditions)
    factor = np.maximum(_growth_factors(model, parameters, conditions, removal), _STEEPEST_FALL)
    latent, last_step = _steady_state(model, parameters, removal, factor)
    latent = np.minimum(latent, parameters.susceptible)
    lags = by_lane(
        death_lags, parameters.death_delay_days, parameters.death_spread_days, parameters.step_days
    )
    stay = parameters.hospital_steps[1]
    steps = max(len(lags), math.ceil(stay.max()) + 1)
    earlier = np.exp(np.minimum(-np.arange(steps)[:, None, None] * np.log(factor), 100.0))
    # However steep the fall, no more can have been infected than a group holds.
    past = np.diff(np.minimum(np.cumsum(last_step * earlier, axis=0), parameters.size), axis=0, prepend=0)
    later = 1 - np.cumsum(np.pad(lags, ((0, steps - len(lags)), (0, 0))), axis=0)
    to_come = past * np.maximum(later, 0)[:, None]
    return Start(latent.round() if model.random else latent, past[::-1], to_come[::-1])


def _growth_factors(model: Model, parameters: Parameters, conditions: Conditions, removal: Array) -> Array:
    """For each scenario, among the groups that its first cases can reach."""
    open_share = ratio(parameters.susceptible, parameters.size) if model.immunity else 1.0
    per_case = parameters.per_case * parameters.simulated_factor(model, conditions) * open_share
    lanes = max(per_case.shape[-1], removal.shape[-1])
    factors = np.empty(lanes)
    for lane in range(lanes):
        matrix, infected, rates, latent_days = (
            values[..., min(lane, values.shape[-1] - 1)]
            for values in (per_case, parameters.infected, removal, parameters.latent_days)
        )
        reached = reach(matrix)[infected > 0].any(axis=0)
        factors[lane] = step_factor(
            model, matrix[np.ix_(reached, reached)], rates[reached], float(latent_days)
        )
    return factors


def _steady_state(model: Model, parameters: Parameters, removal: Array, factor: Array) -> tuple[Array, Array]:
    """The latent, and the infections of the last step, that keep the infectious growing by `factor`."""
    infectious, latent_days = parameters.infected, parameters.latent_days
    if model.clock == "generation":
        latent = infectious * latent_days / parameters.infectious_days
        return latent, infectious + latent
    if model.clock == "day":
        onsets = infectious * np.maximum(factor - 1 + removal, 0)
        entering, leaving = latent_shares(latent_days)
        fading = np.maximum(factor - 1 + leaving, 0)
        latent = onsets * ratio(entering, entering * leaving + (1 - entering) * fading)
        return latent, np.maximum(onsets + latent * (factor - 1), 0) / factor
    rate = np.log(factor)
    onsets = infectious * np.maximum(rate + removal, 0)
    over_a_day = np.where(rate == 0, 1.0, ratio(-np.expm1(-rate), rate))
    return onsets * latent_days, onsets * np.maximum(1 + rate * latent_days, 0) * over_a_day
