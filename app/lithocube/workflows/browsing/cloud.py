"""The density of a whole volume or zone on a crossplot."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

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
_REPORT_EVERY = 0.3


@dataclass(frozen=True, eq=False)
class Cloud:
    """`counts` is every sample read so far; `samples` is a fair draw of them, for class shares."""

    plane: Plane
    raster: Raster
    counts: np.ndarray
    samples: Samples
    done: float


def accumulate_cloud(
    sampler: Sampler, plane: Plane, zone: str | None, monitor: Monitor
) -> Iterator[Cloud]:
    """Ever better clouds: blocks are read in a scattered order, so each is a fair picture."""
    cells, depth = sampler.primary.index.cell_of_trace, sampler.grid.z.count

    def read(group: np.ndarray) -> Samples:
        samples = sampler.read(group)
        return samples if zone is None else samples.taken(samples.zones[zone])

    traces = spread_traces(sampler.primary.layout, _KEPT_SAMPLES // depth + 1)
    first = read(cells[traces])
    low, high = np.array([robust_range(v, 0.01, 0.15) for v in plane.drawn_values(first.values)]).T
    raster = Raster.over(low, high, _BINS)
    share = min(1.0, _KEPT_SAMPLES * traces.size / max(first.values[plane.x].size, 1) / cells.size)

    def count(samples: Samples) -> np.ndarray:
        flat = np.bincount(
            raster.cells_of(*plane.drawn_values(samples.values)), minlength=_BINS**2 + 1
        )
        return flat[:-1].reshape(_BINS, _BINS)

    def work(group: np.ndarray) -> tuple[np.ndarray, Samples]:
        samples = read(group)
        size, random = samples.values[plane.x].size, np.random.default_rng(group[0])
        drawn = (
            random.choice(size, random.binomial(size, share), replace=False) if size else slice(0)
        )
        return count(samples), samples.taken(drawn)

    yield Cloud(plane, raster, count(first), first, 0.0)
    groups = sampler.split(cells, min(sampler.block_traces(), cells.size // _LEAST_BLOCKS + 1))
    groups = [groups[n] for n in np.random.default_rng(0).permutation(len(groups))]
    counts, kept, reported = np.zeros((_BINS, _BINS), np.int64), [], time.monotonic()
    for done, (block_counts, samples) in enumerate(stream(work, groups, monitor), 1):
        counts += block_counts
        kept.append(samples)
        if done == len(groups) or time.monotonic() - reported > _REPORT_EVERY:
            kept, reported = [Samples.joined(kept)], time.monotonic()
            # Until most blocks are in, the first scattered traces are the fairer draw.
            fair = kept[0] if 2 * done > len(groups) else first
            yield Cloud(plane, raster, counts.copy(), fair, done / len(groups))
