"""Inline, crossline, z and horizon slices of attributes, for display."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.progress import Monitor
from lithocube.engine.sampler import Sampler, stream
from lithocube.engine.seismic import Seismic
from lithocube.formats.source import require_unchanged
from lithocube.project.view import Orientation
from lithocube.survey.grid import Axis, Grid
from lithocube.survey.samples import Samples
from lithocube.survey.zone_mask import ZoneMask

MOST_MAP_CELLS = 2_000_000  # Larger surveys are shown on every second, third... line.
_MOST_SLAB_BYTES = 200 << 20
_MOST_SLAB_LEVELS = 64
_BYTES_PER_VALUE = 8


class SliceRequest(NamedTuple):
    """`position` is a line number or z; on a horizon it is the offset."""

    orientation: Orientation
    position: float
    names: tuple[str, ...]
    zones: tuple[str, ...]
    primary: str  # The volume whose grid is used.
    horizon: str | None = None


class Position(NamedTuple):
    inline: float
    crossline: float
    z: float


class Projection(NamedTuple):
    """Points as a slice shows them."""

    across: Floats
    down: Floats
    distance: Floats  # From the slice, in lines or samples.


@dataclass(frozen=True, eq=False)
class Slice:
    """Samples are flat in the order [across, down]: line then z, or inline then crossline."""

    request: SliceRequest
    grid: Grid
    across: Axis
    down: Axis
    samples: Samples
    z: Floats | None = None  # On a horizon, each sample's z.

    @property
    def shape(self) -> tuple[int, int]:
        return self.across.count, self.down.count

    @property
    def is_map(self) -> bool:
        return self.request.orientation in ("z", "horizon")

    def position_of(self, index: int) -> Position:
        row, column = divmod(index, self.down.count)
        across = self.across.start + row * self.across.step
        down = self.down.start + column * self.down.step
        fixed = self.request.position
        if self.request.orientation == "inline":
            return Position(inline=fixed, crossline=across, z=down)
        if self.request.orientation == "crossline":
            return Position(inline=across, crossline=fixed, z=down)
        z = fixed if self.z is None else float(self.z[index])
        return Position(inline=across, crossline=down, z=z)

    def project(self, inline: Floats, crossline: Floats, z: Floats) -> Projection:
        fixed = self.request.position
        if self.request.orientation == "inline":
            return Projection(crossline, z, np.abs(inline - fixed) / self.grid.inlines.step)
        if self.request.orientation == "crossline":
            return Projection(inline, z, np.abs(crossline - fixed) / self.grid.crosslines.step)
        level: Floats | float = fixed
        if self.z is not None:
            z_or_nothing = np.append(self.z, np.nan)  # Index -1 is off the slice.
            level = z_or_nothing[self.index_at(inline, crossline)]
        return Projection(inline, crossline, np.abs(z - level) / self.grid.z.step)

    def index_at(self, across: Floats | float, down: Floats | float) -> Integers:
        """The sample nearest to each point; -1 off the slice."""
        row = self.across.nearest(across)
        column = self.down.nearest(down)
        is_off = (row < 0) | (column < 0)
        return np.where(is_off, -1, row * self.down.count + column)


def axis_of(grid: Grid, orientation: Orientation) -> Axis:
    """The axis along which slices of this orientation are stepped."""
    if orientation == "inline":
        return grid.inlines
    if orientation == "crossline":
        return grid.crosslines
    return grid.z


class _MapCells(NamedTuple):
    """The lines on which a map is shown, and the cells where they cross."""

    inlines: Axis
    crosslines: Axis
    cells: Integers


def _map_cells(grid: Grid) -> _MapCells:
    stride = math.ceil(math.sqrt(grid.cell_count / MOST_MAP_CELLS))
    rows = np.arange(0, grid.inlines.count, stride)
    columns = np.arange(0, grid.crosslines.count, stride)
    cells = rows[:, None] * grid.crosslines.count + columns
    return _MapCells(
        inlines=Axis(grid.inlines.start, grid.inlines.step * stride, rows.size),
        crosslines=Axis(grid.crosslines.start, grid.crosslines.step * stride, columns.size),
        cells=cells.ravel(),
    )


class _SlabKey(NamedTuple):
    request: SliceRequest  # Without its position.
    number: int


class SliceReader:
    """A z slice touches every trace, so a slab of its neighbours is read with it and kept.

    One thread at a time may call.
    """

    def __init__(self, seismic: Seismic) -> None:
        self._seismic = seismic
        self._slabs: dict[_SlabKey, Samples] = {}  # At most two, the most recently used last.
        self._line_ahead: Slice | None = None
        self._position = -math.inf
        self._previous_position = -math.inf

    def read(self, request: SliceRequest, monitor: Monitor) -> Slice:
        self._previous_position = self._position
        self._position = request.position
        return self._read(request, monitor)

    def read_ahead(self, shown: Slice, monitor: Monitor) -> None:
        """Load the line, or the slab of z slices, that stepping on would need next."""
        if shown.request.orientation == "z":
            self._read_next_slab(shown, monitor)
        elif not shown.is_map:
            self._read_next_line(shown, monitor)

    def _read(self, request: SliceRequest, monitor: Monitor) -> Slice:
        sampler = Sampler(self._seismic, request.names, request.zones, primary=request.primary)
        sampler.check_unchanged()  # What was read ahead is given without reading.
        if self._line_ahead and self._line_ahead.request == request:
            return self._line_ahead
        if request.orientation == "z":
            return self._z_slice(request, sampler.grid, monitor)
        if request.orientation == "horizon":
            return self._horizon_slice(request, sampler, monitor)
        return _line_slice(request, sampler, monitor)

    def _horizon_slice(self, request: SliceRequest, sampler: Sampler, monitor: Monitor) -> Slice:
        inlines, crosslines, cells = _map_cells(sampler.grid)
        surface = self._seismic.surface(request.horizon or "", sampler.primary.grid)
        z = surface[cells] + request.position
        samples = sampler.pick(cells, sampler.grid.z.nearest(z), monitor)
        for source in self._seismic.project.horizons:
            if source.name == request.horizon:
                require_unchanged(source)
        return Slice(request, sampler.grid, inlines, crosslines, samples, z)

    def _z_slice(self, request: SliceRequest, grid: Grid, monitor: Monitor) -> Slice:
        inlines, crosslines, cells = _map_cells(grid)
        levels_per_slab = _levels_per_slab(request, cells.size)
        number, level = divmod(grid.z.clamp(request.position), levels_per_slab)
        slab = self._slab(request, grid, number, levels_per_slab, monitor)
        samples = Samples(
            values={name: levels[level] for name, levels in slab.values.items()},
            zones={name: levels[level] for name, levels in slab.zones.items()},
        )
        return Slice(request, grid, inlines, crosslines, samples)

    def _read_next_line(self, shown: Slice, monitor: Monitor) -> None:
        """The next line in the direction of the last move."""
        axis = axis_of(shown.grid, shown.request.orientation)
        step = math.copysign(axis.step, self._position - self._previous_position)
        position = shown.request.position + step
        if axis.start <= position <= axis.stop:
            self._line_ahead = self._read(shown.request._replace(position=position), monitor)

    def _read_next_slab(self, shown: Slice, monitor: Monitor) -> None:
        """The slab above or below, whichever is nearer."""
        levels_per_slab = _levels_per_slab(shown.request, math.prod(shown.shape))
        number, level = divmod(shown.grid.z.clamp(shown.request.position), levels_per_slab)
        neighbour = number + 1 if level >= levels_per_slab // 2 else number - 1
        if 0 <= neighbour * levels_per_slab < shown.grid.z.count:
            self._slab(shown.request, shown.grid, neighbour, levels_per_slab, monitor)

    def _slab(
        self, request: SliceRequest, grid: Grid, number: int, levels_per_slab: int, monitor: Monitor
    ) -> Samples:
        key = _SlabKey(request._replace(position=0), number)
        slab = self._slabs.pop(key, None)
        if slab is None:
            for older in list(self._slabs)[:-1]:
                del self._slabs[older]
            first = number * levels_per_slab
            z = grid.z.values[first : first + levels_per_slab]
            z_limits = (z[0], z[-1])
            sampler = Sampler(
                self._seismic, request.names, request.zones, z_limits, request.primary
            )
            slab = _read_levels(sampler, _map_cells(grid).cells, monitor)
        self._slabs[key] = slab
        return slab


def _line_slice(request: SliceRequest, sampler: Sampler, monitor: Monitor) -> Slice:
    grid = sampler.grid
    rows, columns = grid.shape
    if request.orientation == "inline":
        across = grid.crosslines
        cells = grid.inlines.clamp(request.position) * columns + np.arange(columns)
    else:
        across = grid.inlines
        cells = np.arange(rows) * columns + grid.crosslines.clamp(request.position)
    return Slice(request, grid, across, grid.z, sampler.read(cells, monitor))


def _levels_per_slab(request: SliceRequest, cell_count: int) -> int:
    bytes_per_level = cell_count * _BYTES_PER_VALUE * len(request.names)
    levels_that_fit = _MOST_SLAB_BYTES // bytes_per_level
    return max(1, min(levels_that_fit, _MOST_SLAB_LEVELS))


def _read_levels(sampler: Sampler, cells: Integers, monitor: Monitor) -> Samples:
    """All of the sampler's z range at these cells, as [z, cell] arrays."""
    level_count = sampler.grid.z.count
    shape = (level_count, cells.size)
    zone_names = sampler.block(cells[:0]).zones
    slab = Samples(
        values={name: np.empty(shape) for name in sampler.derivation.names},
        zones={name: ZoneMask.empty(shape) for name in zone_names},
    )

    def fill(columns: Integers) -> None:
        for piece in sampler.pieces(cells[columns]):
            target = _as_slice_if_possible(columns[piece.rows])
            for name, values in piece.values.items():
                slab.values[name][:, target] = values.reshape(-1, level_count).T
            for name, mask in piece.zones.items():
                slab.zones[name][:, target] = mask.by_level(level_count)

    file_order = np.argsort(sampler.primary.index.trace_of_cell[cells], kind="stable")
    for _ in stream(fill, sampler.split(file_order), monitor):
        pass  # Each block fills its own columns.
    return slab


def _as_slice_if_possible(positions: Integers) -> "Integers | slice[int, int, None]":
    """numpy assigns to a slice faster than to a list of positions."""
    if np.all(np.diff(positions) == 1):
        return slice(int(positions[0]), int(positions[-1]) + 1)
    return positions
