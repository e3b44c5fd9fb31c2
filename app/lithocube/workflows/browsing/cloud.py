"""The density of a whole volume or zone on a crossplot."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import Integers, Integers32
from lithocube.base.progress import Monitor
from lithocube.base.sampling import robust_range
from lithocube.engine.sampler import Sampler, stream
from lithocube.formats.segy.volume import spread_traces
from lithocube.schemes.polygons.shapes import Plane
from lithocube.schemes.raster import Raster
from lithocube.survey.samples import Samples

_BINS = 512
_KEPT_SAMPLES = 200_000
_LEAST_BLOCKS = 64
_SECONDS_BETWEEN_CLOUDS = 0.3
_CLIPPED_PERCENT = 0.01  # Of each end of an axis.
_MARGIN = 0.15  # Of an axis's range, for values that the first traces do not show.


@dataclass(frozen=True, eq=False)
class Cloud:
    """`counts` is every sample read so far; `samples` is a fair draw of them, for class shares."""

    plane: Plane
    raster: Raster
    counts: Integers
    samples: Samples
    done: float


def accumulate_cloud(
    sampler: Sampler, plane: Plane, zone: str | None, monitor: Monitor
) -> Iterator[Cloud]:
    """Ever better clouds: blocks are read in a scattered order, so each is a fair picture."""
    cells = sampler.primary.index.cell_of_trace

    # A few traces from all over the volume set the axes, and give the first picture.
    traces = spread_traces(sampler.primary.layout, _KEPT_SAMPLES // sampler.grid.z.count + 1)
    preview = _read(sampler, cells[traces], zone)
    raster = _raster_around(preview, plane)
    yield Cloud(plane, raster, _histogram(preview, plane, raster), preview, done=0.0)

    preview_size = max(preview.values[plane.x].size, 1)
    kept_share = min(1.0, _KEPT_SAMPLES * traces.size / preview_size / cells.size)

    def count_block(block: Integers32) -> tuple[Integers, Samples]:
        samples = _read(sampler, block, zone)
        drawn = _random_draw(samples.values[plane.x].size, kept_share, seed=int(block[0]))
        return _histogram(samples, plane, raster), samples.taken(drawn)

    blocks = _scattered_blocks(sampler)
    counts = np.zeros((_BINS, _BINS), np.int64)
    kept: list[Samples] = []
    last_shown = time.monotonic()
    for done, (block_counts, drawn) in enumerate(stream(count_block, blocks, monitor), start=1):
        counts += block_counts
        kept.append(drawn)
        if done == len(blocks) or time.monotonic() - last_shown > _SECONDS_BETWEEN_CLOUDS:
            all_drawn = Samples.joined(kept)
            kept = [all_drawn]
            last_shown = time.monotonic()
            # Until most blocks are in, the first scattered traces are the fairer draw.
            fairest = all_drawn if done > len(blocks) / 2 else preview
            yield Cloud(plane, raster, counts.copy(), fairest, done / len(blocks))


def _read(sampler: Sampler, cells: Integers32, zone: str | None) -> Samples:
    samples = sampler.read(cells)
    return samples if zone is None else samples.taken(samples.zones[zone].inside)


def _raster_around(samples: Samples, plane: Plane) -> Raster:
    x, y = plane.drawn_values(samples.values)
    left, right = robust_range(x, _CLIPPED_PERCENT, _MARGIN)
    bottom, top = robust_range(y, _CLIPPED_PERCENT, _MARGIN)
    return Raster.over(np.array([left, bottom]), np.array([right, top]), _BINS)


def _histogram(samples: Samples, plane: Plane, raster: Raster) -> Integers:
    x, y = plane.drawn_values(samples.values)
    counts = np.bincount(raster.cells_of(x, y), minlength=_BINS**2 + 1)
    return counts[:-1].reshape(_BINS, _BINS)  # The last cell is all that lies off the raster.


def _random_draw(size: int, share: float, seed: int) -> Integers:
    """Positions below `size`, each taken with a probability of `share`."""
    if not size:
        return np.empty(0, np.int64)
    random = np.random.default_rng(seed)
    return random.choice(size, random.binomial(size, share), replace=False)


def _scattered_blocks(sampler: Sampler) -> list[Integers32]:
    """The cells of each block. The blocks' order is random, but always the same."""
    cells = sampler.primary.index.cell_of_trace
    traces_per_block = min(sampler.block_traces(), cells.size // _LEAST_BLOCKS + 1)
    blocks = sampler.split(cells, traces_per_block)
    order = np.random.default_rng(0).permutation(len(blocks))
    return [blocks[position] for position in order]
