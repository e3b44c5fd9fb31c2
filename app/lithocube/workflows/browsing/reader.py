"""Reading inlines, crosslines, arbitrary lines, z slices and horizon slices, for display."""

import dataclasses
import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.engine.sampler import Sampler, stream
from lithocube.engine.seismic import Seismic
from lithocube.formats.source import require_unchanged
from lithocube.survey.grid import Axis, Grid
from lithocube.survey.samples import Samples
from lithocube.survey.zone_mask import ZoneMask
from lithocube.workflows.browsing.backdrop import horizon_under, map_under, section_under
from lithocube.workflows.browsing.course import Course
from lithocube.workflows.browsing.numbering import GridPair
from lithocube.workflows.browsing.slices import Slice, SliceRequest, Source, axis_of, section_lines

MOST_MAP_CELLS = 2_000_000  # Larger surveys are shown on every second, third... line.
_MOST_SLAB_BYTES = 200 << 20
_MOST_SLAB_LEVELS = 64
_BYTES_PER_VALUE = 8


class _MapCells(NamedTuple):
    """The lines on which a map is shown, and the cells where they cross."""

    inlines: Axis
    crosslines: Axis
    cells: Integers


def _map_stride(grid: Grid) -> int:
    return math.ceil(math.sqrt(grid.cell_count / MOST_MAP_CELLS))


def _map_cell_count(grid: Grid) -> int:
    return math.prod(math.ceil(count / _map_stride(grid)) for count in grid.shape)


def _map_cells(grid: Grid) -> _MapCells:
    stride = _map_stride(grid)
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
        self._pairs: dict[tuple[str, str], GridPair] = {}
        self._backdrop_reader: SliceReader | None = None  # It has slabs of its own.

    def pair(self, main: str, other: str) -> GridPair:
        """Of two volumes. Any thread may call."""
        if (main, other) not in self._pairs:
            volumes = self._seismic.volumes
            self._pairs[main, other] = GridPair(volumes[main].grid, volumes[other].grid)
        return self._pairs[main, other]

    def read(self, request: SliceRequest, monitor: Monitor) -> Slice:
        self._previous_position = self._position
        self._position = request.position
        return self._read(request, monitor)

    def read_ahead(self, shown: Slice, monitor: Monitor) -> None:
        """Load the line, or the slab of z slices, that stepping on would need next."""
        if shown.request.orientation == "z":
            self._read_next_slab(shown, monitor)
            if shown.backdrop and self._backdrop_reader:
                self._backdrop_reader._read_next_slab(shown.backdrop, monitor)
        elif shown.request.orientation in ("inline", "crossline"):
            self._read_next_line(shown, monitor)

    def _read(self, request: SliceRequest, monitor: Monitor) -> Slice:
        sampler = Sampler(self._seismic, request.names, request.zones, primary=request.primary)
        sampler.check_unchanged()  # What was read ahead is given without reading.
        if request.backdrop:
            self._backdrop_sampler(request.backdrop).check_unchanged()
        if self._line_ahead and self._line_ahead.request == request:
            return self._line_ahead
        if request.orientation == "z":
            found = self._z_slice(request, sampler.grid, monitor)
        elif request.orientation == "horizon":
            found = self._horizon_slice(request, sampler, monitor)
        else:
            found = self._section(request, sampler, monitor)
        found = dataclasses.replace(found, surfaces=self._surfaces(request.primary))
        if request.backdrop:
            return self._with_backdrop(found, request.backdrop, monitor)
        return found

    def _surfaces(self, volume: str) -> dict[str, Floats]:
        """The horizons that can be drawn on a volume; those of the other domain cannot."""
        surfaces = {}
        for name in self._seismic.horizons:
            with suppress(LithocubeError):
                surfaces[name] = self._seismic.surface(name, self._seismic.volumes[volume].grid)
        return surfaces

    def _with_backdrop(self, main: Slice, source: Source, monitor: Monitor) -> Slice:
        pair = self.pair(main.request.primary, source.primary)
        sampler = self._backdrop_sampler(source)
        request = main.request._replace(
            names=(source.attribute,), zones=(), primary=source.primary, backdrop=None
        )
        if not main.is_map:
            surfaces = {} if pair.by_map else self._surfaces(source.primary)
            backdrop = section_under(main, pair, request, sampler, surfaces, monitor)
        elif main.z is not None and pair.by_map:
            backdrop = horizon_under(main, pair, request, sampler, monitor)
        else:
            self._backdrop_reader = self._backdrop_reader or SliceReader(self._seismic)
            backdrop = map_under(main, pair, self._backdrop_reader.read(request, monitor))
        return dataclasses.replace(main, backdrop=backdrop, pair=pair)

    def _backdrop_sampler(self, source: Source) -> Sampler:
        return Sampler(self._seismic, [source.attribute], primary=source.primary)

    def _section(self, request: SliceRequest, sampler: Sampler, monitor: Monitor) -> Slice:
        grid = sampler.grid
        course = Course(request.line, grid) if request.line else None
        if course:
            across = course.columns()
        else:
            across = grid.crosslines if request.orientation == "inline" else grid.inlines
        cells = grid.cells_at(*section_lines(request, course, across.values))
        datum = None
        if request.flatten:
            datum = self._seismic.surface(request.flatten, sampler.primary.grid)[cells]
        samples = sampler.read(cells, monitor)
        return Slice(request, grid, across, grid.z, samples, cells, course=course, datum=datum)

    def _horizon_slice(self, request: SliceRequest, sampler: Sampler, monitor: Monitor) -> Slice:
        inlines, crosslines, cells = _map_cells(sampler.grid)
        surface = self._seismic.surface(request.horizon or "", sampler.primary.grid)
        z = surface[cells] + request.position
        samples = sampler.pick(cells, sampler.grid.z.nearest(z), monitor)
        for source in self._seismic.project.horizons:
            if source.name == request.horizon:
                require_unchanged(source)
        return Slice(request, sampler.grid, inlines, crosslines, samples, cells, z)

    def _z_slice(self, request: SliceRequest, grid: Grid, monitor: Monitor) -> Slice:
        inlines, crosslines, cells = _map_cells(grid)
        levels_per_slab = _levels_per_slab(request, cells.size)
        number, level = divmod(grid.z.clamp(request.position), levels_per_slab)
        slab = self._slab(request, grid, number, levels_per_slab, monitor)
        samples = Samples(
            values={name: levels[level] for name, levels in slab.values.items()},
            zones={name: levels[level] for name, levels in slab.zones.items()},
        )
        return Slice(request, grid, inlines, crosslines, samples, cells)

    def _read_next_line(self, shown: Slice, monitor: Monitor) -> None:
        """The next line in the direction of the last move."""
        axis = axis_of(shown.grid, shown.request.orientation)
        step = math.copysign(axis.step, self._position - self._previous_position)
        position = shown.request.position + step
        if axis.start <= position <= axis.stop:
            self._line_ahead = self._read(shown.request._replace(position=position), monitor)

    def _read_next_slab(self, shown: Slice, monitor: Monitor) -> None:
        """The slab above or below, whichever is nearer."""
        levels_per_slab = _levels_per_slab(shown.request, _map_cell_count(shown.grid))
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
