"""Who is in which state. Arrays have a row a group and a column a lane: a run, or a point of a sweep."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.basics.arrays import Array, ratio
from core.engine.dice import Draw


@dataclass(eq=False)
class Pool:
    """People who have had a dose, and can still be infected. A factor of None is 1."""

    count: Array
    risk: Array | None = None  # on the force of infection
    severity: Array | None = None  # on the fatality and the share admitted
    fades: bool = True  # with waning immunity
    new: Array | None = None  # infections in the last step


class People:
    """Arrays are replaced and never changed in place, so a recorder may keep them."""

    def __init__(
        self, size: Array, susceptible: Array, infectious: Array, latent: Array | None, draw: Draw
    ) -> None:
        self.size, self.draw, self.whole = size, draw, infectious.dtype.kind == "i"
        self.unvaccinated, self.infectious, self.latent = susceptible, infectious, latent
        self.pools: list[Pool] = []
        self.protected: Array | None = None  # immune by a dose
        #: Only where doses reach everyone: those in any state who have had none. It may hold fractions.
        self.undosed: Array | None = None
        #: Only where immunity wanes: the immune but for the protected, and the infected who will die.
        self.recovered: Array | None = None
        self.doomed = np.zeros((1, 1), infectious.dtype)
        #: How often people were moved between steps, which a solver cannot know by itself.
        self.moves = 0

    @property
    def infected(self) -> Array:
        return self.infectious if self.latent is None else self.infectious + self.latent

    @property
    def susceptible(self) -> Array:
        """Someone with half the risk counts as half susceptible, and half `spared`."""
        return sum((p.count if p.risk is None else p.count * p.risk for p in self.pools), self.unvaccinated)

    @property
    def spared(self) -> Array:
        assert self.protected is not None
        spared = self.protected
        for pool in self.pools:
            spared = spared if pool.risk is None else spared + pool.count * (1 - pool.risk)
        return spared

    @property
    def without_a_dose(self) -> Array:
        assert self.undosed is not None
        undosed = np.round(self.undosed).astype(np.int64) if self.whole else self.undosed
        return np.asarray(np.maximum(undosed, self.unvaccinated))

    def infect(self, force: Array, chance_of: Callable[[Array], Array]) -> Array:
        chance = chance_of(force)
        new = self.draw(self.unvaccinated, chance)
        self.unvaccinated = self.unvaccinated - new
        for pool in self.pools:
            pool.new = self.draw(pool.count, chance if pool.risk is None else chance_of(force * pool.risk))
            pool.count, new = pool.count - pool.new, new + pool.new
        return new

    def picked(self, taken: Array, some: Array, everyone: Array) -> Array:
        """How many of `some` are hit, when so many are `taken` at random from `everyone`."""
        hit = self.draw(taken, np.minimum(ratio(some, everyone), 1.0))
        if not self.whole:
            return np.asarray(np.minimum(hit, some))
        return np.asarray(np.minimum(np.maximum(hit, taken - (everyone - some)), np.minimum(some, taken)))

    def allow_vaccination(self, of_everyone: bool) -> None:
        self.protected = np.zeros_like(self.unvaccinated)
        if of_everyone:
            self.undosed = self.size + 0.0 * self.protected

    def pool(self, risk: Array | None, severity: Array | None) -> Pool:
        """All whose dose did nothing share one."""
        if risk is None and severity is None:
            plain = (
                pool for pool in self.pools if pool.fades and pool.risk is None and pool.severity is None
            )
            if found := next(plain, None):
                return found
        self.pools.append(Pool(np.zeros_like(self.unvaccinated), risk, severity))
        return self.pools[-1]

    def take_doses(self, given: Array, by_everyone: bool) -> Array:
        """The susceptible among those who get them, who then need another place."""
        helped = self.picked(given, self.unvaccinated, self.without_a_dose) if by_everyone else given
        self.unvaccinated = self.unvaccinated - helped
        if self.undosed is not None:
            self.undosed = np.maximum(self.undosed - given, 0.0)
        self.moves += 1
        return helped

    def protect(self, count: Array) -> None:
        assert self.protected is not None
        self.protected = self.protected + count
        self.moves += 1

    def keep(self, lanes: Array) -> None:
        """Drop the other lanes. Only for scenarios without measures, and with lasting immunity."""
        self.unvaccinated = self.unvaccinated.take(lanes, axis=1)
        self.infectious = self.infectious.take(lanes, axis=1)
        if self.latent is not None:
            self.latent = self.latent.take(lanes, axis=1)

    def halt(self, running: Array) -> None:
        """End the epidemic in the lanes that are not `running`."""
        self.infectious = self.infectious * running
        if self.latent is not None:
            self.latent = self.latent * running
