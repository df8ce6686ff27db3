"""Helper processes that do one kind of work, a task at a time, over pipes.

multiprocessing would import the caller's script again in each, which a script without a main guard does not
survive. These start clean, and end when their pipe closes, so a killed app leaves none behind.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from core.basics.job import Job

SERVE_FLAG = "--serve-tasks"
_FORCE_OFF_FEEDBACK = 0x80  # STARTF_FORCEOFFFEEDBACK
Task = TypeVar("Task")
Answer = TypeVar("Answer")


def keep_freed_memory() -> None:
    """Freeing one large block raises the size up to which glibc keeps freed memory for reuse.

    Otherwise it hands each temporary array back to the system, and the page faults cost more than the sums.
    """
    np.empty(30_000_000, np.uint8)


def _command() -> list[str]:
    program = [] if getattr(sys, "frozen", False) else [str(Path(__file__).parents[2] / "main.py")]
    return [sys.executable, *program, SERVE_FLAG]


def _in_the_background() -> dict[str, Any]:
    """On Windows: with no console in sight, no busy pointer, and behind the window."""
    if sys.platform != "win32":
        return {}
    # Not CREATE_NO_WINDOW, which starts a console for each helper. Under Wine that console outlives a helper
    # that is killed early, and holds its pipe open for ever.
    flags = subprocess.STARTF_USESHOWWINDOW | _FORCE_OFF_FEEDBACK
    return {
        "creationflags": subprocess.BELOW_NORMAL_PRIORITY_CLASS,
        "startupinfo": subprocess.STARTUPINFO(dwFlags=flags, wShowWindow=subprocess.SW_HIDE),
    }


def serve() -> None:
    """The helper's side: first the work arrives, then its tasks."""
    if hasattr(os, "nice"):
        os.nice(15)  # the window comes first
    keep_freed_memory()
    # If the app is gone, a pipe ends or breaks. A windowed build would show a dialog for the error.
    with (
        suppress(EOFError, OSError, pickle.UnpicklingError),
        open(0, "rb") as tasks,
        open(1, "wb") as answers,
    ):
        work = pickle.load(tasks)
        while True:
            pickle.dump(work(pickle.load(tasks), Job()), answers, pickle.HIGHEST_PROTOCOL)
            answers.flush()


class Processes(Generic[Task, Answer]):
    """Gives up to `most` calling threads a process each. The others, and any whose process fails, do the
    task themselves, with the same answer."""

    def __init__(self, work: Callable[[Task, Job], Answer], most: int) -> None:
        self._work, self._left = work, most
        # Now, as a thread that works on it fills caches, which must not happen while it is pickled.
        self._packed = _packed(work) if most else b""
        self._started: list[subprocess.Popen[bytes]] = []
        self._own = threading.local()
        self._lock = threading.Lock()

    def run(self, task: Task, job: Job) -> Answer:
        job.check()
        try:
            if not hasattr(self._own, "process"):
                self._own.process = None
                self._own.process = self._start()
            if self._own.process:
                _send(self._own.process, _packed(task))
                return pickle.load(self._own.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self._own.process = None
        job.check()
        return self._work(task, job)

    def kill(self) -> None:
        with self._lock:
            self._left = 0
            for process in self._started:
                process.kill()

    def close(self) -> None:
        """After `kill`, once no thread is in `run`."""
        for process in self._started:
            with suppress(OSError), process:
                pass

    def _start(self) -> subprocess.Popen[bytes] | None:
        with self._lock:
            if not self._left:
                return None
            self._left -= 1
            process = subprocess.Popen(
                _command(),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                **_in_the_background(),
            )
            self._started.append(process)
        _send(process, self._packed)
        return process


def _packed(value: object) -> bytes:
    return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)


def _send(process: subprocess.Popen[bytes], data: bytes) -> None:
    assert process.stdin is not None
    process.stdin.write(data)
    process.stdin.flush()
