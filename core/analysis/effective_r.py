"""R as the epidemic goes on: measures and immunity both wear it down."""

from dataclasses import dataclass

import numpy as np

from core.analysis.snapshot import simulated_factor
from core.analysis.spectrum import radii
from core.arrays import Array, ratio
from core.engine.parameters import Parameters
from core.engine.policy import Policy
from core.engine.result import Result
from core.job import Job

_WORK_BUDGET = 2_000_000  # steps x cells; beyond it, steps are skipped evenly


@dataclass(frozen=True, eq=False)
class EffectiveR:
    days: Array
    r: Array
    without_immunity: Array


def effective_r(result: Result, job: Job | None = None) -> EffectiveR:
    """Along the course of `result`, which should come from a model without chance."""
    job = job or Job()
    scenario = result.scenario
    parameters = Parameters.of([scenario])
    policy = Policy(parameters, 1)
    stride = -(-len(result.days) * max(len(scenario.groups) ** 2, 400) // _WORK_BUDGET)
    days = result.days[::stride]
    open_share = ratio(result.series["susceptible"][::stride], scenario.column("size"))
    if not scenario.rules.immunity:
        open_share = np.ones_like(open_share)
    r, bare = np.zeros(len(days)), np.zeros(len(days))
    previous = np.empty(0)
    for index, (day, strength) in enumerate(zip(days, result.strength[::stride], strict=True)):
        job.check()
        conditions = policy.at_strength(strength[:, None], day + (scenario.step_days - 1) / 2)
        matrix = scenario.matrix * simulated_factor(scenario, parameters, conditions)[:, :, 0]
        bare[index] = bare[index - 1] if np.array_equal(matrix, previous) else radii(matrix)
        r[index] = radii(matrix * open_share[index])
        previous = matrix
    return EffectiveR(days, r, bare)
