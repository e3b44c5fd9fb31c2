"""Laying a volume with a grid of its own under a slice. Each place shows its nearest sample.

For a survey with other line numbers, horizons are taken from the slice's own grid: a horizon's
file may have nothing but that grid's numbers.
"""

import dataclasses

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.progress import Monitor
from lithocube.engine.sampler import Sampler
from lithocube.survey.grid import OUTSIDE, Axis
from lithocube.survey.samples import Samples
from lithocube.workflows.browsing.numbering import GridPair
from lithocube.workflows.browsing.slices import Slice, SliceRequest


def section_under(
    main: Slice,
    pair: GridPair,
    request: SliceRequest,
    sampler: Sampler,
    surfaces: dict[str, Floats],
    monitor: Monitor,
) -> Slice:
    """`request`, `sampler` and `surfaces` are the other volume's."""
    across = _places(main, pair)
    cells = pair.other.cells_at(*pair.to_other(*main.lines_at(across.values)))
    datum = None
    if request.flatten in surfaces:
        datum = surfaces[request.flatten][cells]
    elif request.flatten:
        datum = np.asarray(main.datum_at(across.values))
    samples = sampler.read(cells, monitor)
    grid = pair.other
    return Slice(request, grid, across, grid.z, samples, cells, surfaces=surfaces, datum=datum)


def _places(main: Slice, pair: GridPair) -> Axis:
    """Where, along a section, the other volume's traces are taken."""
    if main.course or pair.by_map:
        step = main.across.step / pair.fineness
        beyond = pair.fineness // 2  # So that it reaches the edges of the first and the last trace.
        count = (main.across.count - 1) * pair.fineness + 1 + 2 * beyond
        return Axis(main.across.start - beyond * step, step, count)
    return pair.other.crosslines if main.request.orientation == "inline" else pair.other.inlines


def horizon_under(
    main: Slice, pair: GridPair, request: SliceRequest, sampler: Sampler, monitor: Monitor
) -> Slice:
    """For a survey with other line numbers: its sample at each of the main slice's."""
    assert main.z is not None
    cells = pair.other.cells_at(*pair.to_other(*main.grid.lines_of(main.cells)))
    samples = sampler.pick(cells, pair.other.z.nearest(main.z), monitor)
    return Slice(request, pair.other, main.across, main.down, samples, cells, main.z)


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
    samples = Samples({own.attribute: np.append(own.values, np.nan)[places]}, {})
    return dataclasses.replace(own, samples=samples, cells=np.append(own.cells, OUTSIDE)[places])
