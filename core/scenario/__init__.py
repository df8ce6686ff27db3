"""Everything that a file can hold. It knows a model's name and clock, and no step rule."""

from core.scenario.group import Group
from core.scenario.scenario import PER_CASE, Comparison, Pin, Scenario

__all__ = ["PER_CASE", "Comparison", "Group", "Pin", "Scenario"]
