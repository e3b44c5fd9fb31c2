"""Laying a volume with a grid of its own under a slice. Each place shows its nearest sample."""

import dataclasses

import numpy as np

from lithocube.base.arrays import Integers
from lithocube.survey.grid import OUTSIDE, Axis
from lithocube.survey.samples import Samples
from lithocube.workflows.browsing.numbering import GridPair
from lithocube.workflows.browsing.slices import Slice


def traces_under(main: Slice, pair: GridPair) -> tuple[Axis, Integers]:
    """The places along a section at which the other volume is shown, and its cell at each."""
    if main.course or pair.by_map:
        step = main.across.step / pair.fineness
        beyond = pair.fineness // 2  # So that it reaches the edges of the first and the last trace.
        count = (main.across.count - 1) * pair.fineness + 1 + 2 * beyond
        across = Axis(main.across.start - beyond * step, step, count)
    elif main.request.orientation == "inline":
        across = pair.other.crosslines
    else:
        across = pair.other.inlines
    return across, pair.other.cells_at(*pair.to_other(*main.lines_at(across.values)))


def map_under(main: Slice, pair: GridPair, own: Slice) -> Slice:
    """The other volume's `own` map slice, on axes that count the main one's lines."""
    if pair.by_map:
        places = own.index_at(*pair.to_other(*main.grid.lines_of(main.cells)))
        own = dataclasses.replace(_taken(own, places), across=main.across, down=main.down)
    if own.z is None and own.grid.z.nearest(own.request.position) < 0:
        return _taken(own, np.full(own.cells.size, OUTSIDE))  # It was read at its first or last z.
    return own


def _taken(own: Slice, places: Integers) -> Slice:
    """Place -1 has no data."""
    values = np.append(own.values, np.nan)[places]
    return dataclasses.replace(
        own,
        samples=Samples({own.attribute: values}, {}),
        cells=np.append(own.cells, OUTSIDE)[places],
        z=None if own.z is None else np.append(own.z, np.nan)[places],
    )
