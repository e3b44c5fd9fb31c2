"""Reading a project's volumes as attributes on one grid.

A cell is a position on that grid, as `Grid.cells_at` numbers them; -1 is a place off the grid.
"""

import dataclasses
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import AnyIntegers, Floats, Mask
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import Range
from lithocube.engine.blocks import Block, Derivation, Piece, Span, ZoneSpan, pieces
from lithocube.engine.feed import Feed
from lithocube.engine.matching import match_warnings, require_match
from lithocube.engine.planning import VolumePlan, plan_volumes
from lithocube.engine.programs import first_program, last_program
from lithocube.engine.runner import open_pool, run_in_order
from lithocube.engine.seismic import Seismic
from lithocube.engine.zones import VolumeZones
from lithocube.formats.grids.horizon import HorizonFile
from lithocube.formats.source import require_unchanged
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import describe
from lithocube.survey.grid import Axis
from lithocube.survey.samples import Samples
from lithocube.survey.zone_mask import ZoneMask

Task = TypeVar("Task")
Result = TypeVar("Result")
Integer = TypeVar("Integer", bound="np.generic[int]")

BLOCK_SAMPLES = 1 << 21
_MOST_BLOCK_BYTES = 32 << 20
_TRACES_AT_ONCE = 1 << 18  # Where no samples are read.


class _PickTask(NamedTuple):
    cells: AnyIntegers  # The traces to read,
    positions: AnyIntegers  # and which of all their samples to keep.


class Sampler:
    """Reads attributes on the grid of the first volume that they use. Any thread may call.

    It raises on being made if the volumes cannot give what is asked, and on reading if a file
    that it uses has changed since it was opened.
    `primary` names another volume whose grid to use. `grid` is cut to `z_limits`.
    """

    def __init__(
        self,
        seismic: Seismic,
        names: Iterable[str],
        zones: Iterable[str | None] = (),
        z_limits: Range | None = None,
        primary: str | None = None,
    ) -> None:
        attributes = tuple(dict.fromkeys(names))
        require(attributes, "There is nothing to classify with yet.", "Draw a polygon first.")
        plan = plan_volumes(seismic.project, attributes)
        _require_open_volumes(seismic, plan.volumes, primary)

        self.seismic = seismic
        self.volumes = [seismic.volumes[name] for name in plan.volumes]
        self.primary_name = primary or _first_in_project(seismic, plan.volumes)
        self.primary = seismic.volumes[self.primary_name]

        whole_grid = self.primary.grid
        window = whole_grid.z.between(z_limits)
        require(window.stop > window.start, "No sample lies in that z range.", "Widen it.")
        self.grid = dataclasses.replace(whole_grid, z=whole_grid.z.part(window))

        self.derivation = self._derivation(plan, attributes, window)
        self.warnings: list[str] = []
        for volume, feed in zip(self.volumes, self.derivation.feeds, strict=True):
            require_match(volume, self.primary)
            self.warnings += match_warnings(volume, feed, self.primary)
        zone_names = [name for name in zones if name is not None]
        self._zones = VolumeZones(seismic, zone_names, whole_grid, self.grid.z)
        self._horizon_files = _horizon_files(seismic.project, zone_names)

    def _derivation(self, plan: VolumePlan, names: tuple[str, ...], window: Span) -> Derivation:
        program = first_program(self.seismic, plan, names, self.primary)
        low_cut = self._low_cut(plan.after_cut, plan.made)
        if low_cut:  # It filters whole traces, so that a z range does not change the values.
            derived_z = self.primary.grid.z
            kept = window
        else:
            derived_z = self.grid.z
            kept = slice(0, derived_z.count)
        primary_is_read = self.primary_name in program.sources
        return Derivation(
            feeds=tuple(self._feed(name, derived_z) for name in program.sources),
            program=program,
            names=names,
            low_cut=low_cut,
            last_program=last_program(plan, names),
            first_sample=window.start - kept.start,
            samples_per_trace=derived_z.count,
            window=kept,
            primary=program.sources.index(self.primary_name) if primary_is_read else 0,
        )

    def _low_cut(self, names: Sequence[str], derived_names: Sequence[str]) -> dict[int, int]:
        """The filter's half-width for each relative impedance that is derived as a whole one."""
        from lithocube.rockphysics.low_cut import half_width

        rows = [row for row, name in enumerate(names) if name != derived_names[row]]
        if not rows:
            return {}
        require(
            self.grid.domain == "time",
            "A low cut in Hz needs volumes in time.",
            "Load relative impedance volumes.",
        )
        cut_hz = self.seismic.project.settings.low_cut_hz
        return dict.fromkeys(rows, half_width(cut_hz, self.primary.grid.z.step))

    def _feed(self, name: str, z: Axis) -> Feed:
        volume = self.seismic.volumes[name]
        return Feed.onto(volume.encoding, volume.grid.z, z, describe(name).positive)

    def zone_holes(self) -> list[str]:
        """Warnings about traces at which a zone's horizon is not picked."""
        return self._zones.hole_warnings(self.primary.index.cell_of_trace)

    def uncovered_traces(self) -> int:
        """At how many of the primary volume's traces a zone is unknown."""
        count = 0
        for cells in self.split(self.primary.index.cell_of_trace, _TRACES_AT_ONCE):
            uncovered = np.zeros(cells.size, bool)
            for span in self._zones.spans(cells).values():
                uncovered |= _has_unknown_samples(span)
            count += int(np.count_nonzero(uncovered))
        return count

    def check_unchanged(self) -> None:
        """An index, and a zone's limits, hold only for the files that they were made from."""
        for volume in dict.fromkeys((*self.volumes, self.primary)):
            volume.check_unchanged()
            require_unchanged(volume.source)  # A copy may have kept the size and the time.
        for source in self._horizon_files:
            require_unchanged(source)

    def pieces(self, cells: AnyIntegers) -> Iterator[Piece]:
        """The traces at these cells. Nothing made of them holds until the last has been taken."""
        self.check_unchanged()
        yield from pieces(self.derivation, self.block(cells))
        self.check_unchanged()

    def block(self, cells: AnyIntegers) -> Block:
        """The traces at these cells, for a worker. Call `check_unchanged` around its reading."""
        traces = np.array([volume.traces_at(self.grid, cells) for volume in self.volumes])
        return Block(traces, self._zones.spans(cells))

    def block_traces(self) -> int:
        """How many traces make a block of the usual size."""
        return self.derivation.traces_within(BLOCK_SAMPLES, _MOST_BLOCK_BYTES)

    def split(self, cells: NDArray[Integer], traces: int | None = None) -> list[NDArray[Integer]]:
        """The cells in groups of so many traces; by default, a block's."""
        step = traces or self.block_traces()
        return [cells[start : start + step] for start in range(0, cells.size, step)]

    def read(self, cells: AnyIntegers, monitor: Monitor = SILENT) -> Samples:
        """Every sample of the traces at these cells, trace after trace."""
        samples_per_trace = self.grid.z.count
        sample_count = cells.size * samples_per_trace
        zone_names = self.block(cells[:0]).zones
        values = {name: np.empty(sample_count) for name in self.derivation.names}
        zones = {name: ZoneMask.empty(sample_count) for name in zone_names}
        for piece in self.pieces(cells):
            monitor.check()
            span = slice(piece.rows.start * samples_per_trace, piece.rows.stop * samples_per_trace)
            for name in values:
                values[name][span] = piece.values[name]
            for name in zones:
                zones[name][span] = piece.zones[name]
        return Samples(values, zones)

    def pick(self, cells: AnyIntegers, sample: AnyIntegers, monitor: Monitor = SILENT) -> Samples:
        """One sample at each cell; no data where either is -1."""
        if not cells.size:
            return self.read(cells)
        # Each trace is read once, however many picks lie on it.
        cell_of_pick = np.where(sample < 0, -1, cells)
        distinct_cells, trace_of_pick = np.unique(cell_of_pick, return_inverse=True)
        order = np.argsort(trace_of_pick, kind="stable")
        tasks = self._pick_tasks(distinct_cells, trace_of_pick[order], sample[order])

        def take(task: _PickTask) -> Samples:
            return self.read(task.cells).taken(task.positions)

        in_trace_order = Samples.joined(list(stream(take, tasks, monitor)))
        return in_trace_order.taken(np.argsort(order))

    def _pick_tasks(
        self, cells: AnyIntegers, traces: AnyIntegers, samples: AnyIntegers
    ) -> list[_PickTask]:
        """A task for each block of `cells`. `traces` are positions in `cells`, and rise."""
        tasks = []
        step = self.block_traces()
        for start in range(0, cells.size, step):
            first_pick, end_pick = np.searchsorted(traces, [start, start + step])
            trace_in_block = traces[first_pick:end_pick] - start
            sample = np.maximum(samples[first_pick:end_pick], 0)  # With -1, the trace is all NaN.
            positions = trace_in_block * self.grid.z.count + sample
            tasks.append(_PickTask(cells[start : start + step], positions))
        return tasks

    def extremes(self, monitor: Monitor) -> dict[str, Floats]:
        """Values that include each attribute's least and greatest in the whole volume."""

        def extremes_at(cells: AnyIntegers) -> Samples:
            values = self.read(cells).values
            return Samples({name: _least_and_greatest(values[name]) for name in values}, {})

        groups = self.split(self.primary.index.cell_of_trace)
        return Samples.joined(list(stream(extremes_at, groups, monitor))).values


def stream(
    work: Callable[[Task], Result], tasks: Sequence[Task], monitor: Monitor
) -> Iterator[Result]:
    """`work` on each task, on this machine's threads, in order."""
    with open_pool() as pool:
        yield from run_in_order(work, tasks, len(tasks), pool, monitor)


def _require_open_volumes(seismic: Seismic, names: Sequence[str], primary: str | None) -> None:
    needed = set(names)
    if primary:
        needed.add(primary)
    for name in sorted(needed):
        if name not in seismic.volumes:
            raise seismic.failures.get(name) or LithocubeError(f"Volume '{name}' is not open.")


def _first_in_project(seismic: Seismic, volume_names: Sequence[str]) -> str:
    return next(volume.name for volume in seismic.project.volumes if volume.name in volume_names)


def _horizon_files(project: Project, zone_names: Sequence[str]) -> list[HorizonFile]:
    """Those that bound these zones."""
    used = {horizon for name in zone_names for horizon in project.zone(name).horizons}
    return [source for source in project.horizons if source.name in used]


def _has_unknown_samples(span: ZoneSpan) -> Mask:
    """For each trace."""
    possible = span.possible or span.inside
    surely_inside = np.maximum(span.inside.end - span.inside.first, 0)
    return np.asarray(possible.end - possible.first > surely_inside)


def _least_and_greatest(values: Floats) -> Floats:
    """NaN is passed over, with no warning if all are NaN."""
    return np.array([np.fmin.reduce(values), np.fmax.reduce(values)])
