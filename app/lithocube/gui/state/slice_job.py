"""Reading a slice for the views. It runs on a worker."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.workflows.browsing.reader import SliceReader
from lithocube.workflows.browsing.slices import Slice, SliceRequest
from lithocube.workflows.fits.training import typical_values
from lithocube.workflows.loading.inputs import Inputs

# The wait for a slice to be painted is cut into pauses, so that a cancel is noticed soon.
_PAUSES_TO_PAINT = 10
_PAUSE_SECONDS = 0.005


@dataclass(frozen=True)
class SliceAnswer:
    """A slice may come with a problem: the reason that it holds less than was wished for."""

    found: Slice | None = None
    problem: str = ""
    typical: dict[str, Floats] = field(default_factory=dict)  # Values from all through the volume.


def read_slice(
    reader: SliceReader,
    wishes: Sequence[SliceRequest],
    inputs: Inputs,
    typical_names: Sequence[str],
    monitor: Monitor,
) -> Iterator[SliceAnswer]:
    """Yield the first of the `wishes` that can be read, and then read ahead of it."""
    problem = ""
    for wish in wishes:
        try:
            found = reader.read(wish, monitor)
            typical = typical_values(inputs, typical_names) if typical_names else {}
        except LithocubeError as error:
            problem = problem or str(error)
            continue
        yield SliceAnswer(found, problem, typical)
        _wait_for_paint(monitor)
        with suppress(LithocubeError):
            reader.read_ahead(found, monitor)
        return
    yield SliceAnswer(problem=problem)


def _wait_for_paint(monitor: Monitor) -> None:
    """Reading on at once would slow the paint of the slice just delivered."""
    for _ in range(_PAUSES_TO_PAINT):
        time.sleep(_PAUSE_SECONDS)
        monitor.check()
