"""Work spread over the cores. numpy's samplers release the GIL, so threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from core.job import Job, Subjob

Task = TypeVar("Task")
Answer = TypeVar("Answer")
_QUEUED_PER_THREAD = 8


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_order(
    work: Callable[[Task, Job], Answer], tasks: Iterable[Task], job: Job, threads: int | None
) -> Generator[Answer, None, None]:
    """Yield answers in the order of the tasks, so that what is built from them ignores the thread count."""
    threads = threads or core_count()
    part = Subjob(job)
    if threads == 1:
        yield from (work(task, part) for task in tasks)
        return
    pending: deque[Future[Answer]] = deque()
    with ThreadPoolExecutor(threads, thread_name_prefix="shieldlab") as pool:
        try:
            for task in tasks:
                pending.append(pool.submit(work, task, part))
                if len(pending) >= threads * _QUEUED_PER_THREAD:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            part.cancel()
            pool.shutdown(cancel_futures=True)
