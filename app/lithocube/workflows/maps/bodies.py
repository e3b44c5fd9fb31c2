"""Connected bodies of a class: samples that share a face, as in scipy.ndimage.label.

The volume is read in slabs of lines, so that memory does not grow with it. A body's samples
within one slab are one or more *parts*. The first pass joins the parts that touch across slabs,
and the second measures the largest bodies.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import Integers, Integers32, Mask
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.cube_job import piece_codes
from lithocube.engine.sampler import Sampler, stream
from lithocube.engine.seismic import Seismic
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.scheme import Scheme
from lithocube.survey.grid import Grid
from lithocube.workflows.maps.thickness import Measure, NetMap, chosen_codes, is_chosen

MOST_BODIES = 200
_UNRANKED = -1  # No body, or one beyond the largest few.
_PAIR_BASE = 1 << 32  # Two part numbers make one integer, which np.unique sorts quickly.

Ranks = NDArray[np.int16]  # A body's place by size, from 0. numpy radix-sorts 16-bit integers.


class Body(NamedTuple):
    """The position is that of a sample in its thickest trace."""

    samples: int
    traces: int
    top: float  # The z of its highest sample.
    thickest: int  # Its samples in that trace.
    inline: float
    crossline: float
    z: float


@dataclass(frozen=True, eq=False)
class Bodies:
    largest: list[Body]
    total: int
    footprints: list[Integers32]  # The cells that each of the largest lies under.
    net: NetMap  # Of them all.

    @property
    def grid(self) -> Grid:
        return self.net.grid

    @property
    def measure(self) -> Measure:
        return self.net.measure

    @property
    def uncovered_traces(self) -> int:
        """Where their zone, or a rule's, is unknown."""
        return self.net.uncovered_traces


def find_bodies(
    seismic: Seismic,
    scheme: Scheme,
    codes: Sequence[int],
    zone: str | None,
    monitor: Monitor = SILENT,
    lines_at_once: int = 0,
    title: str = "",
) -> Bodies:
    """The bodies that these codes make together. By default a slab is about one block."""
    sampler = Sampler(seismic, scheme.attributes(), (*scheme.zones(), zone))
    slabs = slabs_of(sampler, lines_at_once)
    net, gross = np.zeros((2, sampler.grid.cell_count), np.int32)
    labeller = _Labeller(sampler, scheme, chosen_codes(codes), zone, net, gross)

    parts = _find_parts(stream(labeller.label, slabs, monitor.part(0, 0.5)))
    total, rank_of_part = _rank_bodies(parts)
    measuring = monitor.part(0.5, 1)
    measured = _measure_bodies(labeller, slabs, parts.first_of_slab, rank_of_part, measuring)
    largest, footprints = measured
    return Bodies(largest, total, footprints, NetMap.of(sampler, title, net, gross))


class Labelled(NamedTuple):
    """A slab's parts."""

    labels: Integers32  # By [line, trace, z], from 1; 0 is none.
    part_count: int


def count_bodies(slabs: Iterable[Labelled]) -> int:
    """The first pass alone, for a caller that reads the slabs itself, in order."""
    total, _ = _rank_bodies(_find_parts(slabs))
    return total


def slabs_of(sampler: Sampler, lines_at_once: int = 0) -> list[Integers]:
    """Each slab's cells as [line, trace]. Lines run as they do in the file, to be read straight."""
    grid = sampler.grid
    cells = np.arange(grid.cell_count).reshape(grid.shape)
    steps = np.abs(np.diff(sampler.primary.index.cell_of_trace))
    if steps.size and np.median(steps) == grid.crosslines.count:
        cells = cells.T
    if len(cells) == 1:  # A 2D line is cut across, or it would all be one slab.
        cells = cells.T
    lines = lines_at_once or max(1, sampler.block_traces() // cells.shape[1])
    return [cells[first : first + lines] for first in range(0, len(cells), lines)]


def label_parts(in_class: Mask, cells: Integers) -> Labelled:
    """`in_class` is by [trace, z], at a slab's cells."""
    from scipy import ndimage

    labels, count = ndimage.label(in_class.reshape(*cells.shape, -1))
    return Labelled(labels, count)


@dataclass(frozen=True, eq=False)
class _Labeller:
    sampler: Sampler
    scheme: Scheme
    chosen: Mask
    zone: str | None
    # By cell, filled in as the slabs are read. No two threads have the same cells.
    net: Integers32
    gross: Integers32

    def label(self, cells: Integers) -> Labelled:
        samples_per_trace = self.sampler.grid.z.count
        in_class = np.empty((cells.size, samples_per_trace), bool)
        for piece in self.sampler.pieces(cells.ravel()):
            codes = piece_codes(self.scheme, piece, self.zone).reshape(-1, samples_per_trace)
            in_class[piece.rows] = is_chosen(codes, self.chosen)
            self.gross[cells.ravel()[piece.rows]] = np.count_nonzero(codes != NO_DATA, axis=1)
        self.net[cells.ravel()] = np.count_nonzero(in_class, axis=1)
        return label_parts(in_class, cells)


# The first pass.


class _Parts(NamedTuple):
    """Parts are numbered from 0 through the whole volume."""

    sizes: Integers
    first_of_slab: list[int]  # And last, the number of parts.
    touching_pairs: Integers  # Each is one part × _PAIR_BASE + the other.


def _find_parts(slabs: Iterable[Labelled]) -> _Parts:
    sizes = []
    first_of_slab = [0]
    pairs = [np.empty(0, np.int64)]
    last_line: Integers | None = None  # The part numbers at the end of the slab before.
    for labels, count in slabs:
        first_part = first_of_slab[-1]
        if last_line is not None:
            pairs.append(_touching_pairs(last_line, _part_numbers(labels[0], first_part)))
        last_line = _part_numbers(labels[-1], first_part)
        size_of_label = np.bincount(labels[labels > 0], minlength=count + 1)
        sizes.append(size_of_label[1:])
        first_of_slab.append(first_part + count)
    return _Parts(np.concatenate(sizes), first_of_slab, np.concatenate(pairs))


def _part_numbers(labels: Integers32, first_part: int) -> Integers:
    """A slab's labels as part numbers; -1 for none."""
    return np.where(labels > 0, labels + np.int64(first_part - 1), -1)


def _touching_pairs(before: Integers, after: Integers) -> Integers:
    """The distinct pairs of parts that face each other on two neighbouring lines."""
    touching = (before >= 0) & (after >= 0)
    return np.unique(before[touching] * _PAIR_BASE + after[touching])


def _rank_bodies(parts: _Parts) -> tuple[int, Ranks]:
    """The number of bodies, and the rank of each part's body."""
    from scipy.sparse import coo_matrix, csgraph

    part_count = parts.sizes.size
    if not part_count:
        return 0, np.empty(0, np.int16)
    before, after = np.divmod(parts.touching_pairs, _PAIR_BASE)
    links = coo_matrix((np.ones(before.size, bool), (before, after)), (part_count, part_count))
    total, body_of_part = csgraph.connected_components(links, directed=False)

    body_sizes = np.bincount(body_of_part, weights=parts.sizes)
    largest = np.argsort(-body_sizes, kind="stable")[:MOST_BODIES]
    rank_of_body = np.full(total, _UNRANKED, np.int16)
    rank_of_body[largest] = np.arange(largest.size)
    return total, rank_of_body[body_of_part]


# The second pass.


class _Columns(NamedTuple):
    """A column is all of one body's samples in one trace. Each array has an element a column."""

    rank: Ranks
    cell: Integers
    samples: Integers
    top_sample: Integers
    middle_sample: Integers


def _measure_bodies(
    labeller: _Labeller,
    slabs: list[Integers],
    first_of_slab: list[int],
    rank_of_part: Ranks,
    monitor: Monitor,
) -> tuple[list[Body], list[Integers32]]:
    """The ranked bodies, the largest first, and the cells of each."""
    grid = labeller.sampler.grid

    def columns_in_slab(number: int) -> _Columns:
        labels, _ = labeller.label(slabs[number])
        own_parts = slice(first_of_slab[number], first_of_slab[number + 1])
        rank_of_label = np.insert(rank_of_part[own_parts], 0, _UNRANKED)
        return _columns(rank_of_label[labels.ravel()], slabs[number].ravel(), grid.z.count)

    bodies: dict[int, Body] = {}
    cells: dict[int, list[Integers32]] = {}
    for columns in stream(columns_in_slab, range(len(slabs)), monitor):
        for rank in np.unique(columns.rank).tolist():
            in_slab = _body(columns, rank, grid)
            bodies[rank] = _joined(bodies[rank], in_slab) if rank in bodies else in_slab
            cells.setdefault(rank, []).append(columns.cell[columns.rank == rank].astype(np.int32))
    ranks = sorted(bodies)
    return [bodies[rank] for rank in ranks], [np.concatenate(cells[rank]) for rank in ranks]


def _columns(rank_of_sample: Ranks, cells: Integers, samples_per_trace: int) -> _Columns:
    """The columns of a slab whose samples are flat, trace after trace."""
    # A stable sort by rank leaves each body's samples in the order of trace, and then of z.
    positions = np.flatnonzero(rank_of_sample != _UNRANKED)
    positions = positions[np.argsort(rank_of_sample[positions], kind="stable")]
    ranks = rank_of_sample[positions]
    traces = positions // samples_per_trace

    column_numbers = ranks.astype(np.int64) * cells.size + traces
    starts = np.flatnonzero(np.diff(column_numbers, prepend=-1))
    lengths = np.diff(starts, append=positions.size)
    return _Columns(
        rank=ranks[starts],
        cell=cells[traces[starts]],
        samples=lengths,
        top_sample=positions[starts] % samples_per_trace,
        middle_sample=positions[starts + lengths // 2] % samples_per_trace,
    )


def _body(columns: _Columns, rank: int, grid: Grid) -> Body:
    """As much of one body as these columns hold."""
    own = np.flatnonzero(columns.rank == rank)
    thickest = own[np.argmax(columns.samples[own])]
    inline, crossline = grid.lines_of(columns.cell[thickest])
    z_values = grid.z.values
    return Body(
        samples=int(columns.samples[own].sum()),
        traces=own.size,
        top=float(z_values[columns.top_sample[own].min()]),
        thickest=int(columns.samples[thickest]),
        inline=float(inline),
        crossline=float(crossline),
        z=float(z_values[columns.middle_sample[thickest]]),
    )


def _joined(first: Body, second: Body) -> Body:
    """One body from its measures in two slabs."""
    thicker = second if second.thickest > first.thickest else first
    return thicker._replace(
        samples=first.samples + second.samples,
        traces=first.traces + second.traces,
        top=min(first.top, second.top),
    )
