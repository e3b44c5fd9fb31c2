"""A project's volumes and horizons, opened, and read as attributes on one grid."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import numpy as np

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import Range
from lithocube.engine.blocks import Block, Derivation, Feed, pieces
from lithocube.engine.runner import open_pool, run_in_order
from lithocube.engine.seismic import Seismic, base_names, volumes_needed
from lithocube.formats.segy.volume import Volume
from lithocube.rockphysics.attributes import describe
from lithocube.survey.samples import Samples

BLOCK_SAMPLES = 1 << 21
_MOST_BLOCK_BYTES = 32 << 20
_USUAL_BIN_AREA = 25.0**2
Result = TypeVar("Result")


class Sampler:
    """Reads attributes on the grid of the first volume that they use. Any thread may call."""

    def __init__(
        self,
        seismic: Seismic,
        names: Iterable[str],
        zones: Iterable[str | None] = (),
        z_limits: Range | None = None,
        primary: str | None = None,
    ) -> None:
        from lithocube.rockphysics.low_cut import half_width
        from lithocube.rockphysics.program import Conversion, Program

        project, names = seismic.project, tuple(dict.fromkeys(names))
        require(names, "There is nothing to classify with yet.", "Draw a polygon first.")
        for name in sorted(volumes_needed(project, names) | ({primary} if primary else set())):
            if name not in seismic.volumes:
                raise seismic.failures.get(name) or LithocubeError(f"Volume '{name}' is not open.")
        supplied = [volume.name for volume in project.volumes]
        bases = base_names(project, names, supplied)
        plan = project.volume_catalogue().plan(bases, supplied)
        sources = list(plan.sources.values())
        self.seismic, self.warnings = seismic, list[str]()
        self.primary_name = primary or next(name for name in supplied if name in sources)
        self.primary = seismic.volumes[self.primary_name]
        self.volumes = [seismic.volumes[name] for name in sources]
        whole = self.primary.grid
        window = whole.z.between(z_limits)
        require(window.stop > window.start, "No sample lies in that z range.", "Widen it.")
        self.grid = dataclasses.replace(whole, z=whole.z.part(window))
        low_cut = {
            row: half_width(project.settings.low_cut_hz, whole.z.step)
            for row, (name, base) in enumerate(zip(names, bases, strict=True))
            if name != base
        }
        require(
            not low_cut or whole.domain == "time",
            "A low cut in Hz needs volumes in time.",
            "Load relative impedance volumes.",
        )
        made = whole.z if low_cut else self.grid.z
        feeds = tuple(
            Feed.onto(volume.encoding, volume.grid.z, made, describe(name).positive)
            for name, volume in zip(sources, self.volumes, strict=True)
        )
        for volume, feed in zip(self.volumes, feeds, strict=True):
            self._check_match(volume, feed)
        conversions = {
            v.name: Conversion(seismic.units[v.name], v.gain, v.offset)
            for v in project.volumes
            if v.name in sources
        }
        self.derivation = Derivation(
            feeds,
            Program(plan, bases, conversions),
            names,
            low_cut,
            made.count,
            window if low_cut else slice(0, made.count),
            sources.index(self.primary_name) if self.primary_name in sources else 0,
        )
        self._zones = [project.zone(name) for name in dict.fromkeys(zones) if name is not None]
        self._surfaces = {
            h: seismic.surface(h, whole) for zone in self._zones for h in zone.horizons
        }
        for zone in self._zones:
            require(
                zone.domain == whole.domain or not (zone.top.in_volumes or zone.base.in_volumes),
                f"Zone '{zone.name}' is in {zone.domain} and the volume in {whole.domain}.",
                "Define the zone in the volume's domain.",
            )
        self.block(np.empty(0, np.int64))  # Refuses a zone that volumes cannot use.

    def _check_match(self, volume: Volume, feed: Feed) -> None:
        grid, other, name = self.primary.grid, volume.grid, Path(self.primary.source.path).name
        own = Path(volume.source.path).name
        axes = [(grid.inlines, other.inlines), (grid.crosslines, other.crosslines)]
        with about_file(volume.source.path):
            require(
                other.domain == grid.domain,
                f"It is in {other.domain} and {name} is in {grid.domain}.",
                "Use volumes of one domain, or correct the domain of either.",
            )
            require(
                all((theirs.exact(ours.values) >= 0).any() for ours, theirs in axes)
                and other.z.start <= grid.z.stop
                and other.z.stop >= grid.z.start,
                f"It has no lines or no z range in common with {name}.",
                "Use volumes of one survey, or check the header bytes and start time of both.",
            )
        if feed.step != 1 or feed.interpolates:
            self.warnings.append(f"{own} is resampled, linearly, to the samples of {name}.")
        if any(ours != theirs for ours, theirs in axes) or other.z.edges != grid.z.edges:
            self.warnings.append(f"{own} and {name} differ in extent: beyond either is no data.")
        if other is not grid and grid.has_coordinates and other.has_coordinates:
            lines = grid.lines_of(np.linspace(0, grid.cell_count - 1, 16).astype(np.int64))
            gaps = np.hypot(*np.subtract(grid.to_map(*lines), other.to_map(*lines)))
            apart = np.fmax.reduce(gaps)
            if apart > 2 * np.sqrt(grid.cell_area() or _USUAL_BIN_AREA):
                self.warnings.append(f"The same lines of {own} and {name} lie {apart:.0f} m apart.")

    def zone_holes(self) -> list[str]:
        """Warnings about traces at which a zone's horizon is not picked."""
        cells = self.primary.index.cell_of_trace
        holes = {name: int(np.isnan(z)[cells].sum()) for name, z in self._surfaces.items()}
        return [
            f"Horizon '{name}' is not picked at {count} of {cells.size} traces; "
            "they are in no zone that it bounds."
            for name, count in holes.items()
            if count
        ]

    def block(self, cells: np.ndarray) -> Block:
        traces = np.array([volume.traces_at(self.grid, cells) for volume in self.volumes])
        surfaces = {name: z[cells] for name, z in self._surfaces.items()}
        zones = {}
        for zone in self._zones:
            limits = zone.limits(surfaces, cells.size)
            ends = np.searchsorted(self.grid.z.values, limits - self.grid.z.step * 1e-6)
            zones[zone.name] = np.where(np.isnan(limits).any(axis=0), 0, ends).astype(np.int32)
        return Block(traces, zones)

    def block_traces(self) -> int:
        widest = max(feed.encoding.layout.trace_bytes for feed in self.derivation.feeds)
        return max(1, min(BLOCK_SAMPLES // self.derivation.depth, _MOST_BLOCK_BYTES // widest))

    def read(self, cells: np.ndarray, monitor: Monitor = SILENT) -> Samples:
        """Every sample of the traces at these cells, trace after trace."""
        depth, block = self.grid.z.count, self.block(cells)
        whole = Samples(
            {name: np.empty(cells.size * depth) for name in self.derivation.names},
            {name: np.empty(cells.size * depth, bool) for name in block.zones},
        )
        for piece in pieces(self.derivation, block):
            monitor.check()
            span = slice(piece.rows.start * depth, piece.rows.stop * depth)
            for target, part in zip(whole, (piece.values, piece.zones), strict=True):
                for name, values in part.items():
                    target[name][span] = values
        return whole

    def pick(self, cells: np.ndarray, sample: np.ndarray, monitor: Monitor = SILENT) -> Samples:
        """One sample at each cell; no data where either is -1."""
        if not cells.size:
            return self.read(cells)
        wanted, trace = np.unique(np.where(sample < 0, -1, cells), return_inverse=True)
        order, step, depth = (
            np.argsort(trace, kind="stable"),
            self.block_traces(),
            self.grid.z.count,
        )
        starts = range(0, wanted.size, step)
        groups = np.split(order, np.searchsorted(trace[order], starts[1:]))

        def take(task: tuple[int, np.ndarray]) -> Samples:
            start, group = task
            position = (trace[group] - start) * depth + np.maximum(sample[group], 0)
            return self.read(wanted[start : start + step]).taken(position)

        parts = list(stream(take, list(zip(starts, groups, strict=True)), monitor))
        return Samples.joined(parts).taken(np.argsort(order))

    def extremes(self, monitor: Monitor) -> dict[str, np.ndarray]:
        """Values that include each attribute's least and greatest in the whole volume."""

        def ends(cells: np.ndarray) -> Samples:
            values = self.read(cells).values
            return Samples(
                {n: np.array([np.fmin.reduce(v), np.fmax.reduce(v)]) for n, v in values.items()}, {}
            )

        groups = self.split(self.primary.index.cell_of_trace)
        return Samples.joined(list(stream(ends, groups, monitor))).values

    def split(self, cells: np.ndarray, traces: int | None = None) -> list[np.ndarray]:
        step = traces or self.block_traces()
        return [cells[start : start + step] for start in range(0, cells.size, step)]


def stream(work: Callable[..., Result], tasks: Sequence, monitor: Monitor) -> Iterator[Result]:
    """`work` on each task, on this machine's threads, in order."""
    with open_pool() as pool:
        yield from run_in_order(work, tasks, len(tasks), pool, monitor)
