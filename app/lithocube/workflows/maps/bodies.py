"""Connected bodies of a class: samples that share a face, as in scipy.ndimage.label."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.blocks import pieces
from lithocube.engine.cube_job import piece_codes
from lithocube.engine.sampler import Sampler, stream
from lithocube.engine.seismic import Seismic
from lithocube.schemes.scheme import Scheme
from lithocube.survey.grid import Grid
from lithocube.workflows.maps.thickness import Measure, chosen_codes

MOST_BODIES = 200


class Body(NamedTuple):
    """Counts of samples and traces. The position is a sample in its thickest trace."""

    samples: int
    traces: int
    top: float
    thickest: int
    inline: float
    crossline: float
    z: float


@dataclass(frozen=True)
class Bodies:
    largest: list[Body]
    total: int
    grid: Grid
    measure: Measure


def find_bodies(
    seismic: Seismic,
    scheme: Scheme,
    codes: Sequence[int],
    zone: str | None,
    monitor: Monitor = SILENT,
    inlines_at_once: int = 0,
) -> Bodies:
    """Two passes over slabs of inlines: one joins the parts, the next measures the largest."""
    from scipy import ndimage

    sampler = Sampler(seismic, scheme.attributes(), (*scheme.zones(), zone))
    grid, chosen = sampler.grid, chosen_codes(codes)
    (rows, columns), depth = grid.shape, grid.z.count
    step = inlines_at_once or max(1, sampler.block_traces() // columns)
    starts = range(0, rows, step)

    def parts_of(start: int) -> tuple[np.ndarray, int]:
        cells = np.arange(start * columns, min(start + step, rows) * columns)
        mask = np.empty((cells.size, depth), bool)
        for piece in pieces(sampler.derivation, sampler.block(cells)):
            found = piece_codes(scheme, piece, zone).view(np.uint8)
            mask[piece.rows] = chosen.take(found).reshape(-1, depth)
        return ndimage.label(mask.reshape(-1, columns, depth))

    offsets, sizes, joins, edge = [0], [], [], None
    for labels, count in stream(parts_of, starts, monitor.part(0, 0.5)):
        if edge is not None:
            touching = (edge > 0) & (labels[0] > 0)
            above, below = (
                edge[touching] + np.int64(offsets[-2]),
                labels[0][touching] + np.int64(offsets[-1]),
            )
            joins.append(np.unique((above - 1) << 32 | (below - 1)))
        sizes.append(np.bincount(labels[labels > 0], minlength=count + 1)[1:])
        edge = labels[-1]
        offsets.append(offsets[-1] + count)
    total, rank_of_part = _rank(np.concatenate(sizes), joins)

    def columns_of(number: int) -> np.ndarray:
        """For each body's traces: rank, cell, sample count, top sample and middle sample."""
        labels, _ = parts_of(starts[number])
        ranks = np.append(-1, rank_of_part[offsets[number] : offsets[number + 1]]).astype(np.int16)[
            labels.ravel()
        ]
        where = np.flatnonzero(ranks >= 0)
        where = where[np.argsort(ranks[where], kind="stable")]
        trace = where // depth
        first = np.flatnonzero(np.diff(ranks[where] * np.int64(labels.size) + trace, prepend=-1))
        counts = np.diff(first, append=where.size)
        cell = trace[first] + starts[number] * columns
        return np.array(
            [
                ranks[where[first]],
                cell,
                counts,
                where[first] % depth,
                where[first + counts // 2] % depth,
            ]
        )

    bodies: dict[int, Body] = {}
    for found in stream(columns_of, range(len(starts)), monitor.part(0.5, 1)):
        for rank in np.unique(found[0]).tolist():
            _, cells, counts, tops, middles = found[:, found[0] == rank]
            best = int(np.argmax(counts))
            inline, crossline = (float(line) for line in grid.lines_of(cells[best]))
            top, z = grid.z.values[[tops.min(), middles[best]]].tolist()
            part = Body(int(counts.sum()), cells.size, top, int(counts[best]), inline, crossline, z)
            bodies[rank] = _joined(bodies[rank], part) if rank in bodies else part
    measure = Measure.of(grid, seismic.project.settings.velocity)
    return Bodies([bodies[rank] for rank in sorted(bodies)], total, grid, measure)


def _rank(sizes: np.ndarray, joins: list[np.ndarray]) -> tuple[int, np.ndarray]:
    """The number of bodies, and each part's body by rank of size; -1 beyond the largest few."""
    from scipy.sparse import coo_matrix, csgraph

    if not sizes.size:
        return 0, sizes
    pairs = np.concatenate([np.empty(0, np.int64), *joins])
    graph = coo_matrix(
        (np.ones(pairs.size, bool), (pairs >> 32, pairs & 0xFFFFFFFF)), (sizes.size,) * 2
    )
    total, body_of_part = csgraph.connected_components(graph, directed=False)
    largest = np.argsort(-np.bincount(body_of_part, sizes), kind="stable")[:MOST_BODIES]
    rank = np.full(total, -1, np.int16)
    rank[largest] = np.arange(largest.size)
    return total, rank[body_of_part]


def _joined(first: Body, second: Body) -> Body:
    thicker = second if second.thickest > first.thickest else first
    return thicker._replace(
        samples=first.samples + second.samples,
        traces=first.traces + second.traces,
        top=min(first.top, second.top),
    )
