"""People who are treated as alike."""

from dataclasses import MISSING, dataclass

from core.basics import limits
from core.basics.errors import InputError, located, shown
from core.scenario.settings import check_name, check_settings, setting, store


@dataclass(frozen=True)
class Group:
    # fmt: off
    name: str
    size: int = setting(MISSING, "Size", "people", "How many people the group holds.",
        limits.MAX_GROUP_SIZE, whole=True)
    infected: int = setting(0, "Infected", "people", "How many are infectious at the start.",
        limits.MAX_GROUP_SIZE, whole=True)
    immune: int = setting(0, "Immune", "people", "How many cannot be infected, from the start: "
                                                 "a number, or a share such as 85%.",
        limits.MAX_GROUP_SIZE, whole=True)
    fatality: float = setting(0.0, "Fatality", "of the infected",
        "The share of infected people who die.", 1, share=True)
    hospital_share: float = setting(0.0, "Admitted", "of the infected",
        "The share of infected people who are admitted to hospital.", 1, share=True)
    # fmt: on

    def __post_init__(self) -> None:
        with located(f"Group {shown(self.name)}"):
            store(self, "name", check_name(self.name))
            check_settings(self)
            if self.infected + self.immune > self.size:
                raise InputError(
                    f"{self.infected:,} infected and {self.immune:,} immune are more than its size, "
                    f"{self.size:,} people."
                )
