"""Who is in which state. Arrays have a row a group and a column a lane: a run, or a point of a sweep."""

from collections.abc import Callable

import numpy as np

from core.arrays import Array
from core.engine.parameters import MeasureParameters, Parameters

#: Of n people, each with chance p, how many: a binomial draw, or its mean.
Draw = Callable[[Array, Array], Array]


class People:
    """Arrays are replaced and never changed in place, so a recorder may keep them."""

    def __init__(self, parameters: Parameters, lanes: int, dice: Draw | None) -> None:
        self.whole = dice is not None
        self.draw: Draw = dice or np.multiply

        def start(values: Array) -> Array:
            return np.broadcast_to(values, (len(values), lanes)).astype(
                np.int64 if self.whole else float, "C"
            )

        nobody = start(np.zeros_like(parameters.size))
        vaccinating = any(measure.doses_per_day.any() for measure in parameters.measures)
        self.unvaccinated = start(np.maximum(parameters.size - parameters.infected - parameters.immune, 0))
        self.infectious = start(parameters.infected)
        self.latent = nobody if parameters.latent_days.any() else None
        self.unprotected = nobody if vaccinating else None  # vaccinated, to no effect
        self.protected = nobody if vaccinating else None
        self._part_doses: dict[MeasureParameters, Array] = {}

    @property
    def susceptible(self) -> Array:
        return self.unvaccinated if self.unprotected is None else self.unvaccinated + self.unprotected

    def infect(self, chance: Array) -> Array:
        new = self.draw(self.unvaccinated, chance)
        self.unvaccinated = self.unvaccinated - new
        if self.unprotected is None:
            return new
        despite_dose = self.draw(self.unprotected, chance)
        self.unprotected = self.unprotected - despite_dose
        return new + despite_dose

    def vaccinate(self, measure: MeasureParameters, doses: Array) -> None:
        assert self.protected is not None
        assert self.unprotected is not None
        if self.whole:
            owed = doses + self._part_doses.get(measure, 0.0)
            doses = np.floor(owed + 1e-9)
            self._part_doses[measure] = owed - doses
        waiting = self.unvaccinated[measure.dose_order]
        ahead = np.cumsum(waiting, axis=0) - waiting
        given = np.zeros_like(self.unvaccinated)
        given[measure.dose_order] = np.clip(doses - ahead, 0, waiting)
        if given.any():
            worked = self.draw(given, measure.efficacy)
            self.unvaccinated = self.unvaccinated - given
            self.protected = self.protected + worked
            self.unprotected = self.unprotected + (given - worked)

    def keep(self, lanes: Array) -> None:
        """Drop the other lanes. Only for scenarios without measures."""
        self.unvaccinated = self.unvaccinated.take(lanes, axis=1)
        self.infectious = self.infectious.take(lanes, axis=1)
        if self.latent is not None:
            self.latent = self.latent.take(lanes, axis=1)

    def halt(self, running: Array) -> None:
        """End the epidemic in the lanes that are not `running`."""
        self.infectious = self.infectious * running
        if self.latent is not None:
            self.latent = self.latent * running
