"""ShieldLab without a window. Scripts may rely on the names listed here, and on no others.

>>> from core import analyse, load_preset
>>> round(analyse(load_preset("cashiers")).r0, 6)
3.0
"""

from core.analysis.overview import Overview, evenly_mixed
from core.basics.errors import InputError
from core.files.scenario_file import load_scenario, save_scenario
from core.library.presets import load_preset
from core.scenario import Group, Scenario
from core.scenario.measure import Measure
from core.scenario.ranges import Range
from core.study.running import simulate

analyse = Overview.of

__all__ = [
    "Group",
    "InputError",
    "Measure",
    "Range",
    "Scenario",
    "analyse",
    "evenly_mixed",
    "load_preset",
    "load_scenario",
    "save_scenario",
    "simulate",
]
