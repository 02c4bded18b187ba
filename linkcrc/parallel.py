"""Work on several cores. Threads suffice: numpy and Arrow run without Python's lock."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Job = TypeVar("Job")
Done = TypeVar("Done")

_MOST_WORKERS = 4


def in_parallel(work: Callable[[Job], Done], jobs: Sequence[Job]) -> list[Done]:
    """Do the jobs on several cores. Results keep the jobs' order, whatever the number of cores."""
    workers = min(os.cpu_count() or 1, _MOST_WORKERS, len(jobs))
    if workers < 2:
        return [work(job) for job in jobs]
    with ThreadPoolExecutor(workers) as pool:
        return list(pool.map(work, jobs))


def together(first: Callable[[], Job], second: Callable[[], Done]) -> tuple[Job, Done]:
    """Do two different things at once."""
    with ThreadPoolExecutor(1) as second_core:
        pending = second_core.submit(second)
        return first(), pending.result()
