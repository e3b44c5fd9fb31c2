"""A fair draw of the samples of a cube or a zone. It is the same each time, and reads little."""

import numpy as np

from lithocube.base.arrays import Floats, Integers32
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.sampling import scattered
from lithocube.engine.sampler import Sampler, stream
from lithocube.survey.samples import Samples

DRAWN_SAMPLES = 300_000
# A body's share of the cube is a share of its traces first, so long traces need as many.
_FEWEST_TRACES = 4000
_MOST_TRACES = 40_000
_MOST_SAMPLES_READ = 40_000_000
_PILOT_TRACES = 200
Z = "z of the sample"  # No attribute can have this name.


def draw_cube(sampler: Sampler, monitor: Monitor = SILENT) -> dict[str, Floats]:
    """About `DRAWN_SAMPLES` samples that are surely in all the sampler's zones, with data."""
    return {name: values for name, values in draw_with_z(sampler, monitor).items() if name != Z}


def draw_with_z(sampler: Sampler, monitor: Monitor) -> dict[str, Floats]:
    """The same, and their times or depths under `Z`."""
    cells = sampler.primary.index.cell_of_trace
    pilot = _scattered_cells(cells, _PILOT_TRACES)
    usable_per_trace = max(_size(_usable(sampler, pilot)), 1) / pilot.size

    wanted_traces = np.clip(DRAWN_SAMPLES / usable_per_trace, _FEWEST_TRACES, _MOST_TRACES)
    affordable_traces = _MOST_SAMPLES_READ // sampler.grid.z.count + 1
    chosen = _scattered_cells(cells, min(int(wanted_traces), affordable_traces))
    kept_share = DRAWN_SAMPLES / (usable_per_trace * chosen.size)

    def drawn_from(block: Integers32) -> Samples:
        samples = _usable(sampler, block)
        random = np.random.default_rng(int(block[0]))
        return samples.taken(random.random(_size(samples)) < kept_share)

    return Samples.joined(list(stream(drawn_from, sampler.split(chosen), monitor))).values


def zone_extremes(sampler: Sampler, monitor: Monitor) -> dict[str, Floats]:
    """Values that include each attribute's least and greatest in the sampler's zones."""

    def extremes_at(cells: Integers32) -> Samples:
        values = _usable(sampler, cells).values
        ends = {name: _ends(values[name]) for name in values if name != Z}
        return Samples(ends, {})

    blocks = sampler.split(sampler.primary.index.cell_of_trace)
    return Samples.joined(list(stream(extremes_at, blocks, monitor))).values


def _scattered_cells(cells: Integers32, count: int) -> Integers32:
    return cells[np.unique(scattered(cells.size, count))]


def _usable(sampler: Sampler, cells: Integers32) -> Samples:
    samples = sampler.read(cells)
    usable = np.logical_and.reduce([np.isfinite(values) for values in samples.values.values()])
    for zone in samples.zones.values():
        usable &= zone.inside
    axis = sampler.grid.z
    z = np.tile(axis.at(np.arange(axis.count)), cells.size)
    return Samples({**samples.values, Z: z}, {}).taken(usable)


def _ends(values: Floats) -> Floats:
    return np.array([values.min(), values.max()]) if values.size else values


def _size(samples: Samples) -> int:
    return next(iter(samples.values.values())).size
