"""The topics of the Why view. To add one, write its file and list it here."""

from collections.abc import Callable
from dataclasses import dataclass

from core.pages.page import Page
from core.pages.why.contacts import contacts_page
from core.pages.why.doses import doses_page
from core.pages.why.drivers import drivers_page
from core.pages.why.methods import methods_page
from core.pages.why.paths import path_page
from core.pages.why.phase import phase_page
from core.pages.why.question import Question
from core.pages.why.reach import final_size_page, herd_page
from core.pages.why.speed import numbers_page, r_over_time_page


@dataclass(frozen=True)
class Topic:
    title: str
    build: Callable[[Question], Page]
    #: The fields of WhyOptions that it reads.
    options: tuple[str, ...] = ("day",)


TOPICS = {
    "drivers": Topic("Who drives it", drivers_page),
    "r-over-time": Topic("R over time", r_over_time_page, ()),
    "final-size": Topic("Final size", final_size_page),
    "herd-immunity": Topic("Herd immunity", herd_page),
    "contacts": Topic("Key contacts", contacts_page, ("day", "effect_on")),
    "doses": Topic("Who gets doses", doses_page, ("day", "doses", "efficacy", "goal")),
    "path": Topic("Group vs group", path_page, ("day", "pair")),
    "phase": Topic("Phase portrait", phase_page, ("day", "starts")),
    "eigenvalues": Topic("Eigenvalues", numbers_page),
    "methods": Topic("Four methods", methods_page, ()),
}
