"""What the benchmarks share."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    target: str = ""
    met: bool | None = None


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def side_by_side(works: list[Callable[[], object]], repeats: int) -> list[float]:
    """The median time of each. They take turns, so that a busy moment of the machine hits them alike."""
    rounds = [[seconds(work) for work in works] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def speed_up(work: str, ours: float, baseline: float, least: float | None = None) -> Row:
    measured = f"{baseline / ours:.2f}x ({ours:.2f} s against {baseline:.2f} s)"
    return (
        Row(work, measured, f"at least {least}x", baseline / ours >= least) if least else Row(work, measured)
    )


def duration(work: str, taken: float, most: float, note: str = "") -> Row:
    return Row(work, f"{taken * 1000:.0f} ms{note}", f"under {most * 1000:.0f} ms", taken < most)
