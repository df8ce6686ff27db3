"""Seconds from starting the program until the first plot's curves are on the screen."""

import time
from pathlib import Path
from statistics import median

from trial import curves
from trial.account import Account
from trial.checks import wait_for
from trial.screen import Screen


def time_starts(account: Account, screen: Screen, program: Path, starts: int) -> None:
    times = [_time_start(account, screen, program) for _ in range(starts)]
    print("Seconds to the first plot:", *(f"{seconds:.2f}" for seconds in times))
    print(f"Best {min(times):.2f}, median {median(times):.2f}.")


def _time_start(account: Account, screen: Screen, program: Path) -> float:
    wait_for("an empty screen", lambda: not curves.on_screen(screen))
    began = time.perf_counter()
    with screen.showing(account, program):
        wait_for("curves on the screen", lambda: curves.on_screen(screen))
        return time.perf_counter() - began
