"""Progress bars for long work, shown only on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bars() -> Iterator[Callable[[str, float], None]]:
    """Gives a function that takes a step's name and the share of it that is done."""
    if not sys.stderr.isatty():
        yield lambda step, done: None
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = ("{task.description}", BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bars:

        def advance(step: str, done: float) -> None:
            if not bars.tasks or bars.tasks[-1].description != step:
                for earlier in bars.task_ids[-1:]:
                    bars.update(earlier, total=1, completed=1)
                bars.add_task(step, total=None)  # it pulses until its length is known
            if done:
                bars.update(bars.task_ids[-1], total=1, completed=done)

        yield advance
