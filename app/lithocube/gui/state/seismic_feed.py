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
from lithocube.gui.state.line_edits import LineEdits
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
from lithocube.workflows.browsing.reader import SliceReader
from lithocube.workflows.browsing.readout import Readout, read_at, read_sample
from lithocube.workflows.browsing.slices import Slice, SliceRequest, Source
from lithocube.workflows.loading.posting import on_grid
from lithocube.workflows.loading.wells import PreparedWell
from lithocube.workflows.maps.bodies import Bodies
from lithocube.workflows.maps.thickness import NetMap

_MOST_COUNTED_IN_A_DRAG = 100_000


class ShownMap(NamedTuple):
    net: NetMap
    ratio: bool  # Net-to-gross, rather than net thickness.
    bodies: Bodies | None = None  # If they are listed, they are outlined one by one.
    picked: int | None = None  # A position among them.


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
        # Values from all through the volume, so that colours stay put between slices.
        self.typical: dict[str, Floats] = {}
        self.box: Window | None = None  # Dragged on the slice: across, then down.
        self.cloud: Cloud | None = None
        self.cloud_problem = ""
        self.map: ShownMap | None = None
        self.lines = LineEdits(session)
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

    @property
    def surfaces(self) -> Arrays:
        """Each horizon's z on the slice's grid."""
        return self.slice.surfaces if self.slice else {}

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
        self.lines.follow()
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
        settings = (project.volumes, project.zones, project.settings, project.formulas)
        if self._memo.changed("inputs", opened, settings, self.session.seismic_stamps()):
            self.seismic = seismic
            self._reader = SliceReader(seismic)
            self.typical = {}

    def _follow_slice(self, needs: Needs) -> None:
        view = self.session.view.section
        grid = self.seismic.grid
        chosen = getattr(view, view.orientation)  # A line number, a z, or a name.
        position = self.position(view.orientation, grid) if grid else None
        shown = self.attribute
        content = (shown, needs.for_scheme, needs.for_crossplots, needs.zones)
        where = (view.orientation, chosen, position, self.lines.shown, view.flatten)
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
        primary = self._primary(needs.for_scheme or (shown,))
        own_primary = self._primary((shown,))
        names = (*needs.for_scheme, *needs.for_crossplots)
        everything = self._request(distinct((shown, *names)), needs.zones, primary)
        if self._reader.pair(primary, own_primary).differs:
            backdrop = Source(shown, own_primary)
            everything = everything._replace(names=distinct(names), backdrop=backdrop)
        wishes = [
            everything,
            everything._replace(zones=self.session.scheme.zones()),
            self._request((shown,), (), own_primary),
        ]
        unflattened = [wish._replace(flatten=None) for wish in wishes if wish.flatten]
        return wishes + unflattened

    def _primary(self, attributes: Names) -> str:
        find = partial(primary_volume, self.seismic, attributes)
        return self._memo.get(("primary", attributes), (self.seismic,), find)

    def _request(self, names: Names, zones: Names, primary: str) -> SliceRequest:
        """The current slice, on the grid of the `primary` volume."""
        view = self.session.view.section
        position = self.position(view.orientation, self.seismic.volumes[primary].grid)
        horizon = view.horizon if view.orientation == "horizon" else None
        request = SliceRequest(
            view.orientation, position, names, zones, primary, horizon, self.lines.shown
        )
        return request if request.is_map else request._replace(flatten=view.flatten)

    def _take_slice(self, answer: SliceAnswer) -> None:
        old = self.slice
        new = answer.found
        if not (old and new and _axes_of(old.request) == _axes_of(new.request)):
            self.box = None
        self.slice = new
        self.problem = answer.problem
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
        return self._memo.get("boxed", (shown, box), partial(shown.indices_within, *box))

    # The mouse, and wells.

    def hover_at(self, index: int) -> None:
        """Hover over a sample of the slice."""
        if self.slice:
            self._hover(read_sample(self.slice, index), self.slice.attribute)

    def hover_over(self, across: float, down: float) -> None:
        """Hover over a place on the slice's picture."""
        if self.slice:
            self._hover(read_at(self.slice, across, down), self.slice.attribute)

    def _hover(self, readout: Readout | None, shown_name: str) -> None:
        if readout is None:
            self.session.set_hover(None)
            return

        def value(name: str) -> float:
            return readout.values.get(name, math.nan)

        code = NO_DATA
        if readout.sample >= 0:
            code = int(self.codes_at("hovered", np.array([readout.sample]))[0])
        self.session.set_hover(Hover(value, code, position=readout.position, names=(shown_name,)))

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


def _axes_of(request: SliceRequest) -> tuple[object, ...]:
    """While these stay the same, a box keeps its meaning."""
    return request.orientation, request.line, request.flatten
