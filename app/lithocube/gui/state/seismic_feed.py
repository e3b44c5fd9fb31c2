"""Keeping the current slice and the volume's cloud loaded as the view changes. GUI thread only."""

import math
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QObject

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.sampling import scattered
from lithocube.engine.sampler import Sampler
from lithocube.engine.seismic import Seismic, volumes_needed
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Hover, Session
from lithocube.gui.state.signals import signal
from lithocube.project.view import Orientation, Window
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.codes import NO_DATA, count_codes
from lithocube.survey.grid import Grid
from lithocube.survey.samples import Samples
from lithocube.workflows.browsing.cloud import Cloud, accumulate_cloud
from lithocube.workflows.browsing.slices import Slice, SliceReader, SliceRequest, axis_of
from lithocube.workflows.fits.training import typical_values
from lithocube.workflows.loading.wells import PreparedWell, on_grid
from lithocube.workflows.maps.thickness import NetMap

Names = tuple[str, ...]
_PAUSES_TO_PAINT = 10
_MOST_COUNTED = 100_000


class ShownMap(NamedTuple):
    net: NetMap
    ratio: bool


class SeismicFeed(QObject):
    """`typical` is values from all through the volume, so colours stay put between slices."""

    changed = signal()

    def __init__(self, session: Session) -> None:
        QObject.__init__(self, session)
        self.session, self._memo = session, Memo()
        self.slice: Slice | None = None
        self.cloud: Cloud | None = None
        self.box: Window | None = None
        self.map: ShownMap | None = None
        self.typical: dict[str, np.ndarray] = {}
        self.surfaces: Arrays = {}
        self.problem = self.cloud_problem = ""
        self.seismic, self._reader = session.inputs.seismic, SliceReader(session.inputs.seismic)
        session.changed.connect(self._follow)

    def attributes(self) -> list[str]:
        return self._memo.get("attributes", (self.seismic,), self.seismic.attributes)

    @property
    def attribute(self) -> str | None:
        """The attribute that the section shows."""
        wanted, known = self.session.view.section.attribute, self.attributes()
        return wanted if wanted in known else next(iter(known), None)

    def _first_volume(self, names: Names) -> str:
        def find() -> str:
            needed = volumes_needed(self.seismic.project, names)
            return next(
                (name for name in self.seismic.volumes if name in needed),
                next(iter(self.seismic.volumes)),
            )

        return self._memo.get(("first", names), (self.seismic,), find)

    @property
    def grid(self) -> Grid | None:
        return self.slice.grid if self.slice else self.seismic.grid

    def position(self, orientation: Orientation, grid: Grid) -> float:
        """Where the slice of an orientation stands, on the grid's own lines."""
        view = self.session.view.section
        if orientation == "horizon":
            return view.offset
        axis, wanted = axis_of(grid, orientation), getattr(view, orientation)
        if wanted is None:
            wanted = self._first_well_lines(grid).get(orientation, axis.values[axis.count // 2])
        return float(axis.start + axis.step * axis.clamp(wanted))

    def _first_well_lines(self, grid: Grid) -> dict[str, float]:
        """Until it is moved, a section runs through the head of the first well in the survey."""
        for well in self.session.inputs.wells if grid.has_coordinates else ():
            head = np.array([[well.placement.x], [well.placement.y]], np.float64)
            if grid.cells_at(*(lines := grid.to_lines(*head)))[0] >= 0:
                return {"inline": lines[0][0], "crossline": lines[1][0]}
        return {}

    def _follow(self) -> None:
        session, seismic = self.session, self.session.inputs.seismic
        project = seismic.project
        opened = (tuple(seismic.volumes.items()), tuple(seismic.horizons.items()))
        if self._memo.changed("inputs", opened, project.volumes, project.zones, project.settings):
            self.seismic, self._reader, self.typical = seismic, SliceReader(seismic), {}
        plots, scheme, view = session.view.crossplots, session.scheme, session.view.section
        known, known_zones = set(self.attributes()), [zone.name for zone in project.zones]
        for_scheme = scheme.attributes() if set(scheme.attributes()) <= known else ()
        zone = session.view.zone if session.view.zone in known_zones else None
        zones = tuple(dict.fromkeys((*scheme.zones(), *filter(None, [zone]))))
        axes = tuple(
            name for plot in plots if {plot.x, plot.y} <= known for name in (plot.x, plot.y)
        )
        horizon = view.horizon if view.orientation == "horizon" else None
        grid = self.seismic.grid
        where = (
            view.orientation,
            getattr(view, view.orientation),
            grid and self.position(view.orientation, grid),
        )
        if self._memo.changed(
            "slice", self._reader, self.attribute, for_scheme, axes, zones, where
        ):
            self._request_slice(for_scheme, axes, zones, horizon)
        whole = next(
            (p.plane for p in plots if p.density == "volume" and {p.x, p.y} <= known), None
        )
        if self._memo.changed("cloud", self._reader, whole, whole and (for_scheme, zones, zone)):
            session.jobs.cancel("cloud")
            self.cloud, self.cloud_problem, held = None, "", self.seismic
            if whole:

                def accumulate(monitor: Monitor) -> Iterator[Cloud]:
                    sampler = Sampler(held, (*for_scheme, *whole[:2]), zones)
                    return accumulate_cloud(sampler, whole, zone, monitor)

                session.jobs.run("cloud", accumulate, self._take_cloud, self._cloud_failed)

    def _request_slice(
        self, for_scheme: Names, axes: Names, zones: Names, horizon: str | None
    ) -> None:
        shown, orientation = self.attribute, self.session.view.section.orientation
        if shown is None:
            self.session.jobs.cancel("slice")
            self._take_slice((None, "", {}, {}))
            return

        def request(names: Names, zones: Names, lead: Names) -> SliceRequest:
            primary = self._first_volume(lead)
            position = self.position(orientation, self.seismic.volumes[primary].grid)
            return SliceRequest(
                orientation, position, tuple(dict.fromkeys(names)), zones, primary, horizon
            )

        # If all that the views want cannot be read together, as much as can is still shown.
        everything, lead = (shown, *for_scheme, *axes), for_scheme or (shown,)
        wishes = [
            request(everything, zones, lead),
            request(everything, self.session.scheme.zones(), lead),
            request((shown,), (), (shown,)),
        ]
        reader, inputs, typical = self._reader, self.session.inputs, self.typical

        def read(monitor: Monitor) -> Iterator[tuple]:
            problem = ""
            for wish in wishes:
                try:
                    found = reader.read(wish, monitor)
                    values = {} if shown in typical else typical_values(inputs, [shown])
                except LithocubeError as error:
                    problem = problem or str(error)
                    continue
                yield found, problem, values, _surfaces(inputs.seismic, wish.primary)
                for _ in range(_PAUSES_TO_PAINT):  # Reading on at once would slow that paint.
                    time.sleep(0.005)
                    monitor.check()
                with suppress(LithocubeError):
                    reader.read_ahead(found, monitor)
                return
            yield None, problem, {}, {}

        self.session.jobs.run("slice", read, self._take_slice)

    def _take_slice(self, answer: tuple[Slice | None, str, Arrays, Arrays]) -> None:
        found, self.problem, typical, self.surfaces = answer
        self.typical.update(typical)
        if not (
            found and self.slice and found.request.orientation == self.slice.request.orientation
        ):
            self.box = None
        self.slice = found
        self.changed.emit()

    def _take_cloud(self, cloud: Cloud) -> None:
        self.cloud = cloud
        self.changed.emit()

    def _cloud_failed(self, error: Exception) -> None:
        self.cloud, self.cloud_problem = None, str(error)
        self.changed.emit()
        if not isinstance(error, LithocubeError):
            self.session.failed.emit(error)

    def set_box(self, box: Window | None) -> None:
        self.box = box
        self.changed.emit()

    def show_map(self, shown: ShownMap | None) -> None:
        self.map = shown
        self.changed.emit()

    def _classified(self, name: str, samples: Samples) -> np.ndarray:
        count = next(iter(samples.values.values())).size
        depends = (*samples.values.values(), self.session.scheme)
        return self._memo.get(name, depends, lambda: self.session.classify(samples, count))

    def codes(self) -> np.ndarray:
        """The class of every sample of the slice."""
        return self._classified("codes", self.slice.samples) if self.slice else np.empty(0, np.int8)

    def codes_at(self, name: str, places: np.ndarray) -> np.ndarray:
        """The classes of some of the slice's samples. During a drag the rest are not classified."""
        shown = self.slice
        assert shown is not None
        if not self.session.previewing:
            codes = self.codes()
            return self._memo.get((name, "taken"), (codes, places), lambda: codes.take(places))
        needed = self.session.scheme.attributes()

        def gather() -> Samples:
            values = {n: v for n, v in shown.samples.values.items() if n in needed}
            return Samples(values or shown.samples.values, shown.samples.zones).taken(
                places.ravel()
            )

        samples = self._memo.get((name, "samples"), (shown, places, needed), gather)
        return self._classified(name, samples).reshape(places.shape)

    def in_zone(self) -> np.ndarray | None:
        return self.slice.samples.zones.get(self.session.view.zone or "") if self.slice else None

    def boxed(self) -> np.ndarray | None:
        """The positions of the slice's samples inside the box."""
        shown, box = self.slice, self.box
        if shown is None or box is None:
            return None

        def make() -> np.ndarray:
            rows, columns = (
                np.arange(a.count)[a.between(r)]
                for a, r in zip((shown.across, shown.down), box, strict=True)
            )
            return (rows[:, None] * shown.down.count + columns).ravel()

        return self._memo.get("boxed", (shown, box), make)

    def _fair_places(self) -> np.ndarray:
        """The slice's samples in the zone; of a large slice, an even draw of them."""
        size, zone = math.prod(self.slice.shape) if self.slice else 0, self.in_zone()

        def make() -> np.ndarray:
            places = np.arange(size) if zone is None else np.flatnonzero(zone)
            return places[scattered(places.size, _MOST_COUNTED)]

        return self._memo.get("fair", (size, zone), make)

    def counts(self) -> tuple[str, np.ndarray] | None:
        """What the seismic's class shares are of, and the count of each code in it."""
        if self.cloud:
            title, codes = "Volume", self._classified("cloud codes", self.cloud.samples)
        elif self.slice and not self.session.previewing:
            whole, zone = self.codes(), self.in_zone()
            title, codes = (
                "Slice",
                whole
                if zone is None
                else self._memo.get("zoned", (whole, zone), lambda: whole[zone]),
            )
        elif self.slice:
            title, codes = "Slice", self.codes_at("counted", self._fair_places())
        else:
            return None
        counts = self._memo.get("counts", (codes,), lambda: count_codes(codes))
        return (title, counts) if counts.sum() > counts[NO_DATA] else None

    def hover_at(self, index: int) -> None:
        """Hover over a sample of the slice."""
        if (shown := self.slice) is not None:
            values = shown.samples.values

            def value(name: str) -> float:
                return float(values[name][index]) if name in values else np.nan

            names = shown.request.names[:1]
            code = int(self.codes_at("hovered", np.array([index]))[0])
            self.session.set_hover(Hover(value, code, None, shown.position_of(index), names))

    def well_on_grid(
        self, well: PreparedWell, grid: Grid
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        depends = (well.logs, grid.inlines, grid.crosslines, grid.affine, grid.line_xy, grid.domain)
        return self._memo.get(("posted", well.name), depends, lambda: on_grid(well.logs, grid))

    def hovered_position(self) -> tuple[float, float, float] | None:
        """The inline, crossline and z under the mouse, in whichever view it is."""
        hover, grid = self.session.hover, self.grid
        if hover and hover.position is None and hover.sample is not None and grid:
            well, row = self.session.samples.locate(hover.sample)
            inline, crossline, z = (float(part[row]) for part in self.well_on_grid(well, grid))
            return (inline, crossline, z) if np.isfinite(inline + crossline + z) else None
        return hover.position if hover else None


def _surfaces(seismic: Seismic, volume: str) -> Arrays:
    """The horizons that can be drawn on a volume; those of the other domain cannot."""
    surfaces = {}
    for name in seismic.horizons:
        with suppress(LithocubeError):
            surfaces[name] = seismic.surface(name, seismic.volumes[volume].grid)
    return surfaces
