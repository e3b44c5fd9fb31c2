"""Showing a command's progress on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lithocube.base.errors import about_file
from lithocube.base.progress import SILENT, Monitor

_BAR_FORMAT = "{percentage:3.0f}% {bar} {remaining} left"
_SECONDS_BEFORE_SHOWN = 0.3
_ALMOST_DONE = 0.9999  # Summed steps must not pass the bar's total.


@contextmanager
def working_on(subject: Path | str) -> Iterator[Monitor]:
    """A monitor for a command's work. Errors inside that name no file will name `subject`."""
    with about_file(subject), _progress_bar() as monitor:
        yield monitor


@contextmanager
def _progress_bar() -> Iterator[Monitor]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield SILENT
        return
    from tqdm import tqdm

    with tqdm(total=1.0, bar_format=_BAR_FORMAT, leave=False, delay=_SECONDS_BEFORE_SHOWN) as bar:

        def advance(done: float) -> None:
            gained = min(done, _ALMOST_DONE) - bar.n
            bar.update(max(0.0, gained))

        yield Monitor(advance)
