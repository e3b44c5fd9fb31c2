"""Keeping the current slice and the volume's cloud loaded as the view changes. GUI thread only."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QObject

from lithocube.base.arrays import Codes, Floats, Integers, Mask
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.sampling import scattered
from lithocube.engine.sampler import Sampler
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_needs import (
    Names,
    Needs,
    distinct,
    needs_of,
    primary_volume,
    slice_position,
)
from lithocube.gui.state.session import Hover, Session
from lithocube.gui.state.signals import signal
from lithocube.gui.state.slice_job import SliceAnswer, read_slice
from lithocube.project.view import Orientation, Window
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.codes import NO_DATA, count_codes
from lithocube.survey.grid import Grid
from lithocube.survey.samples import Samples
from lithocube.workflows.browsing.cloud import Cloud, accumulate_cloud
from lithocube.workflows.browsing.slices import Slice, SliceReader, SliceRequest
from lithocube.workflows.loading.posting import on_grid
from lithocube.workflows.loading.wells import PreparedWell
from lithocube.workflows.maps.thickness import NetMap

_MOST_COUNTED_IN_A_DRAG = 100_000


class ShownMap(NamedTuple):
    net: NetMap
    ratio: bool  # Net-to-gross, rather than net thickness.


class SeismicCounts(NamedTuple):
    title: str  # What was counted: "Volume" or "Slice".
    per_code: Integers


class SeismicFeed(QObject):
    """The seismic that the views share. A "place" is a position in the slice's flat samples."""

    changed = signal()

    def __init__(self, session: Session) -> None:
        QObject.__init__(self, session)
        self.session = session
        self.seismic = session.inputs.seismic
        self.slice: Slice | None = None
        self.problem = ""  # Why the slice is missing, or holds less than the views want.
        self.surfaces: Arrays = {}  # Each horizon's z on the slice's grid.
        # Values from all through the volume, so that colours stay put between slices.
        self.typical: dict[str, Floats] = {}
        self.box: Window | None = None  # Dragged on the slice: across, then down.
        self.cloud: Cloud | None = None
        self.cloud_problem = ""
        self.map: ShownMap | None = None
        self._reader = SliceReader(self.seismic)
        self._memo = Memo()
        session.changed.connect(self._follow)

    def attributes(self) -> list[str]:
        """Those that the volumes hold, or can be combined to give."""
        return self._memo.get("attributes", (self.seismic,), self.seismic.attributes)

    @property
    def attribute(self) -> str | None:
        """The attribute that the section shows: the chosen one, or else the first."""
        chosen = self.session.view.section.attribute
        known = self.attributes()
        return chosen if chosen in known else next(iter(known), None)

    @property
    def grid(self) -> Grid | None:
        return self.slice.grid if self.slice else self.seismic.grid

    def position(self, orientation: Orientation, grid: Grid) -> float:
        """Where the slice of an orientation stands, on the grid's own lines."""
        session = self.session
        return slice_position(session.view.section, orientation, grid, session.inputs.wells)

    def set_box(self, box: Window | None) -> None:
        self.box = box
        self.changed.emit()

    def show_map(self, shown: ShownMap | None) -> None:
        self.map = shown
        self.changed.emit()

    # Following the session.

    def _follow(self) -> None:
        self._follow_inputs()
        session = self.session
        zone_names = [zone.name for zone in session.inputs.seismic.project.zones]
        needs = needs_of(session.view, session.scheme, set(self.attributes()), zone_names)
        self._follow_slice(needs)
        self._follow_cloud(needs)

    def _follow_inputs(self) -> None:
        """Every load makes a new `Seismic`. One that differs only in its wells is not taken up."""
        seismic = self.session.inputs.seismic
        project = seismic.project
        opened = (tuple(seismic.volumes.items()), tuple(seismic.horizons.items()))
        settings = (project.volumes, project.zones, project.settings)
        if self._memo.changed("inputs", opened, settings, self.session.seismic_stamps()):
            self.seismic = seismic
            self._reader = SliceReader(seismic)
            self.typical = {}

    def _follow_slice(self, needs: Needs) -> None:
        view = self.session.view.section
        grid = self.seismic.grid
        chosen = getattr(view, view.orientation)  # A line number, a z, or a horizon's name.
        position = self.position(view.orientation, grid) if grid else None
        shown = self.attribute
        content = (shown, needs.for_scheme, needs.for_crossplots, needs.zones)
        where = (view.orientation, chosen, position)
        if not self._memo.changed("slice", self._reader, content, where):
            return
        if shown is None:
            self.session.jobs.cancel("slice")
            self._take_slice(SliceAnswer())
            return
        wishes = self._wishes(shown, needs)
        typical_names = [] if shown in self.typical else [shown]
        read = partial(read_slice, self._reader, wishes, self.session.inputs, typical_names)
        self.session.jobs.stream("slice", read, self._take_slice)

    def _wishes(self, shown: str, needs: Needs) -> list[SliceRequest]:
        """If all that the views want cannot be read together, as much as can is still shown."""
        everything = distinct((shown, *needs.for_scheme, *needs.for_crossplots))
        leading = needs.for_scheme or (shown,)
        return [
            self._request(everything, needs.zones, leading),
            self._request(everything, self.session.scheme.zones(), leading),
            self._request((shown,), zones=(), leading=(shown,)),
        ]

    def _request(self, names: Names, zones: Names, leading: Names) -> SliceRequest:
        """The current slice, on the grid of the `leading` attributes."""
        view = self.session.view.section
        find_primary = partial(primary_volume, self.seismic, leading)
        primary = self._memo.get(("primary", leading), (self.seismic,), find_primary)
        position = self.position(view.orientation, self.seismic.volumes[primary].grid)
        horizon = view.horizon if view.orientation == "horizon" else None
        return SliceRequest(view.orientation, position, names, zones, primary, horizon)

    def _take_slice(self, answer: SliceAnswer) -> None:
        old = self.slice
        new = answer.found
        same_axes = old and new and old.request.orientation == new.request.orientation
        if not same_axes:
            self.box = None
        self.slice = new
        self.problem = answer.problem
        self.surfaces = answer.surfaces
        self.typical.update(answer.typical)
        self.changed.emit()

    def _follow_cloud(self, needs: Needs) -> None:
        plane = needs.cloud_plane
        content = (needs.for_scheme, needs.zones, needs.viewed_zone) if plane else None
        if not self._memo.changed("cloud", self._reader, plane, content):
            return
        self.session.jobs.cancel("cloud")
        self.cloud = None
        self.cloud_problem = ""
        if plane is None:
            return
        seismic = self.seismic

        def accumulate(monitor: Monitor) -> Iterator[Cloud]:
            sampler = Sampler(seismic, (*needs.for_scheme, plane.x, plane.y), needs.zones)
            return accumulate_cloud(sampler, plane, needs.viewed_zone, monitor)

        self.session.jobs.stream("cloud", accumulate, self._take_cloud, self._cloud_failed)

    def _take_cloud(self, cloud: Cloud) -> None:
        self.cloud = cloud
        self.changed.emit()

    def _cloud_failed(self, error: Exception) -> None:
        """The crossplot tells of bad input. Anything else is a fault, and is reported as one."""
        self.cloud = None
        self.cloud_problem = str(error)
        self.changed.emit()
        if not isinstance(error, LithocubeError):
            self.session.failed.emit(error)

    # The classes of the samples.

    def codes(self) -> Codes:
        """The class of every sample of the slice."""
        if self.slice is None:
            return np.empty(0, np.int8)
        return self._classified("codes", self.slice.samples)

    def codes_at(self, name: str, places: Integers) -> Codes:
        """The classes of some of the slice's samples. During a drag the rest are not classified.

        The answer is remembered under `name`, so each caller gives one of its own.
        """
        shown = self.slice
        assert shown is not None
        if not self.session.previewing:
            codes = self.codes()
            return self._memo.get((name, "taken"), (codes, places), lambda: codes.take(places))
        needed = self.session.scheme.attributes()
        gather = partial(_gathered, shown.samples, needed, places)
        samples = self._memo.get((name, "samples"), (shown, places, needed), gather)
        return self._classified(name, samples).reshape(places.shape)

    def _classified(self, name: str, samples: Samples) -> Codes:
        arrays = tuple(samples.values.values())
        classify = partial(self.session.classify, samples, arrays[0].size)
        return self._memo.get(name, (*arrays, self.session.scheme), classify)

    def counts(self) -> SeismicCounts | None:
        """For the seismic's class shares: of the whole volume, if its cloud is loaded."""
        if self.cloud:
            title = "Volume"
            codes = self._classified("cloud codes", self.cloud.samples)
        elif self.slice:
            title = "Slice"
            codes = self._codes_to_count(self.slice)
        else:
            return None
        per_code = self._memo.get("counts", (codes,), lambda: count_codes(codes))
        has_data = per_code.sum() > per_code[NO_DATA]
        return SeismicCounts(title, per_code) if has_data else None

    def _codes_to_count(self, shown: Slice) -> Codes:
        """The slice's codes in the zone; during a drag on a large slice, an even draw of them."""
        in_zone = self.in_zone()
        if self.session.previewing:
            size = math.prod(shown.shape)
            places = self._memo.get("fair", (size, in_zone), partial(_even_draw, size, in_zone))
            return self.codes_at("counted", places)
        codes = self.codes()
        if in_zone is None:
            return codes
        return self._memo.get("zoned", (codes, in_zone), lambda: codes[in_zone])

    # Parts of the slice.

    def in_zone(self) -> Mask | None:
        """The slice's samples in the viewed zone, if there is one."""
        if self.slice is None:
            return None
        zone = self.slice.samples.zones.get(self.session.view.zone or "")
        return zone.inside if zone else None

    def boxed(self) -> Integers | None:
        """The places inside the box."""
        shown = self.slice
        box = self.box
        if shown is None or box is None:
            return None
        return self._memo.get("boxed", (shown, box), partial(_places_in, shown, box))

    # The mouse, and wells.

    def hover_at(self, index: int) -> None:
        """Hover over a sample of the slice."""
        shown = self.slice
        if shown is None:
            return
        values = shown.samples.values

        def value(name: str) -> float:
            return float(values[name][index]) if name in values else np.nan

        code = int(self.codes_at("hovered", np.array([index]))[0])
        displayed = shown.request.names[:1]
        hover = Hover(value, code, position=shown.position_of(index), names=displayed)
        self.session.set_hover(hover)

    def well_on_grid(self, well: PreparedWell, grid: Grid) -> tuple[Floats, Floats, Floats]:
        """The inline, crossline and z of each log sample; NaN where it has no place."""
        depends = (well.logs, grid.inlines, grid.crosslines, grid.affine, grid.line_xy, grid.domain)
        return self._memo.get(("posted", well.name), depends, lambda: on_grid(well.logs, grid))

    def hovered_position(self) -> tuple[float, float, float] | None:
        """The inline, crossline and z under the mouse, in whichever view it is."""
        hover = self.session.hover
        grid = self.grid
        if hover is None:
            return None
        if hover.position is not None or hover.sample is None or grid is None:
            return hover.position
        well, row = self.session.samples.locate(hover.sample)
        inlines, crosslines, z = self.well_on_grid(well, grid)
        position = (float(inlines[row]), float(crosslines[row]), float(z[row]))
        return position if all(map(math.isfinite, position)) else None


def _gathered(samples: Samples, needed: Names, places: Integers) -> Samples:
    """The `needed` attributes at some places. If it has none of them, the others give the count."""
    values = {name: array for name, array in samples.values.items() if name in needed}
    return Samples(values or samples.values, samples.zones).taken(places.ravel())


def _even_draw(size: int, in_zone: Mask | None) -> Integers:
    places = np.arange(size) if in_zone is None else np.flatnonzero(in_zone)
    return places[scattered(places.size, _MOST_COUNTED_IN_A_DRAG)]


def _places_in(shown: Slice, box: Window) -> Integers:
    across_range, down_range = box
    rows = np.arange(shown.across.count)[shown.across.between(across_range)]
    columns = np.arange(shown.down.count)[shown.down.between(down_range)]
    places: Integers = rows[:, np.newaxis] * shown.down.count + columns
    return places.ravel()
