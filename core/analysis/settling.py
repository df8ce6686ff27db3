"""The level at which an epidemic settles, when immunity fades."""

import numpy as np

from core.analysis.final_size import largest_root
from core.analysis.snapshot import Snapshot
from core.basics.arrays import Array, ratio
from core.basics.spectrum import reach
from core.engine.result import Result

_SATURATING = ("reed-frost", "reed-frost-mean")


def settled_infectious(snapshot: Snapshot, dead: Array | float = 0.0) -> Array:
    """By group, where as many lose their immunity as are infected."""
    scenario, size = snapshot.scenario, snapshot.size
    assert scenario.immunity_days is not None
    step, by_generation = scenario.step_days, scenario.rules.clock == "generation"
    infectious_days = np.full(len(size), scenario.infectious_days) if by_generation else 1 / snapshot.removal
    steps_away = (scenario.latent_days + infectious_days + max(scenario.immunity_days, step)) / step
    hit = reach(snapshot.per_case)[scenario.seeded].any(axis=0)
    alive, away = ratio(size - dead, size)[hit], steps_away[hit]

    def share_away(force: Array) -> tuple[Array, Array]:
        """Of those who are not susceptible, and its slope."""
        chance, slope = (-np.expm1(-force), np.exp(-force)) if scenario.model in _SATURATING else (force, 1.0)
        return alive * away * chance / (1 + away * chance), alive * away * slope / (1 + away * chance) ** 2

    coupling = (size / steps_away)[:, None] * snapshot.per_case * ratio(1.0, size)
    shares = np.zeros(len(size))
    shares[hit] = largest_root(coupling[np.ix_(hit, hit)], snapshot.outside_force[hit] * step, share_away)
    return np.asarray(shares * size / (steps_away * step) * infectious_days)


def settles_at(result: Result) -> Array | None:
    """For the people alive on the last day. None if it dies out, is in doubt, or the measures never rest."""
    scenario = result.scenario
    if not scenario.wanes or result.draws:
        return None
    day = int(scenario.last_day)
    for measure in scenario.active_measures:
        if measure.end_day is None or measure.end_day > day:
            moving = measure.trigger or any(effect.unsteady for effect in measure.effects)
            if moving or measure.end_day is not None or measure.start_day + measure.fade_in_days > day:
                return None
    dead = np.minimum(result.outcomes["deaths"].mean(axis=-1), scenario.column("size"))
    level = settled_infectious(Snapshot.of(scenario, day), dead)
    return level if level.sum() >= 0.5 else None
