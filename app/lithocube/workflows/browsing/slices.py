"""Inline, crossline, z and horizon slices of attributes, for display."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.progress import Monitor
from lithocube.engine.blocks import pieces
from lithocube.engine.sampler import Sampler, stream
from lithocube.engine.seismic import Seismic
from lithocube.project.view import Orientation
from lithocube.survey.grid import Axis, Grid
from lithocube.survey.samples import Samples

MOST_MAP_CELLS = 2_000_000  # Larger surveys are shown on every second, third... line.
_SLAB_BYTES = 200 << 20
_DEEPEST_SLAB = 64


class SliceRequest(NamedTuple):
    """`position` is a line number or z; on a horizon it is the offset."""

    orientation: Orientation
    position: float
    names: tuple[str, ...]
    zones: tuple[str, ...]
    primary: str
    horizon: str | None = None


@dataclass(frozen=True, eq=False)
class Slice:
    """Samples are flat in the order [across, down]: line then z, or inline then crossline."""

    request: SliceRequest
    grid: Grid
    across: Axis
    down: Axis
    samples: Samples
    z: np.ndarray | None = None  # On a horizon, each sample's z.

    @property
    def shape(self) -> tuple[int, int]:
        return self.across.count, self.down.count

    @property
    def is_map(self) -> bool:
        return self.request.orientation in ("z", "horizon")

    def position_of(self, index: int) -> tuple[float, float, float]:
        """A sample's inline, crossline and z."""
        row, column = divmod(index, self.down.count)
        across, down = (
            self.across.start + row * self.across.step,
            self.down.start + column * self.down.step,
        )
        fixed = self.request.position if self.z is None else float(self.z[index])
        if self.is_map:
            return across, down, fixed
        return (
            (fixed, across, down) if self.request.orientation == "inline" else (across, fixed, down)
        )

    def project(
        self, inline: np.ndarray, crossline: np.ndarray, z: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Points as across, down, and their distance from the slice in lines or samples."""
        fixed = self.request.position
        if self.request.orientation == "inline":
            return crossline, z, np.abs(inline - fixed) / self.grid.inlines.step
        if self.request.orientation == "crossline":
            return inline, z, np.abs(crossline - fixed) / self.grid.crosslines.step
        level = (
            fixed if self.z is None else np.append(self.z, np.nan)[self.index_at(inline, crossline)]
        )
        return inline, crossline, np.abs(z - level) / self.grid.z.step

    def index_at(self, across: np.ndarray | float, down: np.ndarray | float) -> np.ndarray:
        row, column = self.across.nearest(across), self.down.nearest(down)
        return np.where((row < 0) | (column < 0), -1, row * self.down.count + column)


def axis_of(grid: Grid, orientation: Orientation) -> Axis:
    return {"inline": grid.inlines, "crossline": grid.crosslines}.get(orientation, grid.z)


def _map_cells(grid: Grid) -> tuple[Axis, Axis, np.ndarray]:
    stride = math.ceil(math.sqrt(grid.cell_count / MOST_MAP_CELLS))
    inlines, crosslines = (
        Axis(a.start, a.step * stride, math.ceil(a.count / stride))
        for a in (grid.inlines, grid.crosslines)
    )
    rows, columns = (np.arange(axis.count) * stride for axis in (inlines, crosslines))
    return inlines, crosslines, (rows[:, None] * grid.crosslines.count + columns).ravel()


class SliceReader:
    """A z slice touches every trace, so its neighbours are read with it and kept.

    One thread at a time may call.
    """

    def __init__(self, seismic: Seismic) -> None:
        self._seismic = seismic
        self._slabs: dict[tuple, Samples] = {}
        self._ahead: Slice | None = None
        self._before = self._last = -math.inf

    def read(self, request: SliceRequest, monitor: Monitor) -> Slice:
        self._before, self._last = self._last, request.position
        if self._ahead and self._ahead.request == request:
            return self._ahead
        return self._read(request, monitor)

    def _read(self, request: SliceRequest, monitor: Monitor) -> Slice:
        sampler = Sampler(self._seismic, request.names, request.zones, primary=request.primary)
        grid, (rows, columns) = sampler.grid, sampler.grid.shape
        index = axis_of(grid, request.orientation).clamp(request.position)
        if request.orientation == "inline":
            cells = index * columns + np.arange(columns)
            return Slice(request, grid, grid.crosslines, grid.z, sampler.read(cells, monitor))
        if request.orientation == "crossline":
            cells = np.arange(rows) * columns + index
            return Slice(request, grid, grid.inlines, grid.z, sampler.read(cells, monitor))
        inlines, crosslines, cells = _map_cells(grid)
        if request.orientation == "z":
            depth = self._slab_depth(request, cells.size)
            slab = self._slab(request, grid, index // depth, depth, monitor)
            level = Samples(*({n: a[index % depth] for n, a in part.items()} for part in slab))
            return Slice(request, grid, inlines, crosslines, level)
        z = (
            self._seismic.surface(request.horizon or "", sampler.primary.grid)[cells]
            + request.position
        )
        return Slice(
            request, grid, inlines, crosslines, sampler.pick(cells, grid.z.nearest(z), monitor), z
        )

    def read_ahead(self, shown: Slice, monitor: Monitor) -> None:
        """Load the line, or the slab of z slices, that stepping on would need next."""
        if not shown.is_map:
            axis = axis_of(shown.grid, shown.request.orientation)
            position = shown.request.position + math.copysign(axis.step, self._last - self._before)
            if axis.start <= position <= axis.stop:
                self._ahead = self._read(shown.request._replace(position=position), monitor)
        if shown.request.orientation == "z":
            depth = self._slab_depth(shown.request, math.prod(shown.shape))
            number, within = divmod(shown.grid.z.clamp(shown.request.position), depth)
            number += 1 if within >= depth // 2 else -1
            if 0 <= number * depth < shown.grid.z.count:
                self._slab(shown.request, shown.grid, number, depth, monitor)

    @staticmethod
    def _slab_depth(request: SliceRequest, cells: int) -> int:
        return int(np.clip(_SLAB_BYTES // (cells * 8 * len(request.names)), 1, _DEEPEST_SLAB))

    def _slab(
        self, request: SliceRequest, grid: Grid, number: int, depth: int, monitor: Monitor
    ) -> Samples:
        key = (request._replace(position=0), number)
        if key not in self._slabs:
            for old in list(self._slabs)[:-1]:
                del self._slabs[old]
            levels = grid.z.values[number * depth : (number + 1) * depth]
            sampler = Sampler(
                self._seismic,
                request.names,
                request.zones,
                (levels[0], levels[-1]),
                request.primary,
            )
            self._slabs[key] = _read_levels(sampler, _map_cells(grid)[2], monitor)
        self._slabs[key] = self._slabs.pop(key)  # Most recently used last.
        return self._slabs[key]


def _read_levels(sampler: Sampler, cells: np.ndarray, monitor: Monitor) -> Samples:
    """[z, cell] arrays. Traces are read in the order of the file."""
    shape = (sampler.grid.z.count, cells.size)
    slab = Samples(
        {name: np.empty(shape) for name in sampler.derivation.names},
        {name: np.empty(shape, bool) for name in sampler.block(cells[:0]).zones},
    )

    def fill(columns: np.ndarray) -> None:
        for piece in pieces(sampler.derivation, sampler.block(cells[columns])):
            where = columns[piece.rows]
            run = slice(where[0], where[-1] + 1) if np.all(np.diff(where) == 1) else where
            for target, part in zip(slab, (piece.values, piece.zones), strict=True):
                for name, values in part.items():
                    target[name][:, run] = values.reshape(-1, shape[0]).T

    order = np.argsort(sampler.primary.index.trace_of_cell[cells], kind="stable")
    for _ in stream(fill, sampler.split(order), monitor):
        pass
    return slab
