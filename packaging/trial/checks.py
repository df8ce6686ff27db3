"""Failing, waiting, and telling how far the trial has come."""

import time
from collections.abc import Callable
from typing import TypeVar

Found = TypeVar("Found")

#: Seconds. Only a fault should ever reach it, however busy the machine is.
PATIENCE = 180.0


class TrialFailed(Exception):
    pass


def expect(condition: object, fault: str) -> None:
    if not condition:
        raise TrialFailed(fault)


def poll(look: Callable[[], Found | None], seconds: float) -> Found | None:
    """The first true value that `look` gives in that time."""
    deadline = time.monotonic() + seconds
    while not (found := look()):
        if time.monotonic() > deadline:
            return None
        time.sleep(0.02)
    return found


def wait_for(what: str, look: Callable[[], Found | None]) -> Found:
    if found := poll(look, PATIENCE):
        return found
    raise TrialFailed(f"Gave up waiting for {what}.")


def passed(step: str) -> None:
    print(f"ok  {step}", flush=True)
