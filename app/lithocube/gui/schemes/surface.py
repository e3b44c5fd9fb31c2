"""The crossplot as schemes and layers see it: its settings, and rock properties across its area.

A place on it is given in one of three ways. *Data* are values of the two attributes. *Drawn*
coordinates are the same, but with the logarithm taken on a logarithmic axis. *Pixels* are Qt's.
"""

from collections.abc import Iterable
from typing import Literal, NamedTuple, TypedDict, Unpack

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QMouseEvent, QPen

from lithocube.base.arrays import Codes, Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.values import Range, replace, replace_at
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.items import Line
from lithocube.gui.state.first_colors import color_mode
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.project.view import ColorMode, CrossplotView, Window
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.guides import project_onto, values_on_axes
from lithocube.schemes.polygons.shapes import Plane

_FARTHEST_PIXEL = 1e6  # Qt's rasteriser cannot take coordinates much beyond this.
_LINE_BREAK = np.full((1, 2), np.nan)

DensityMode = Literal["slice", "volume", "none"]


class CrossplotChanges(TypedDict, total=False):
    """Any of the fields of a CrossplotView."""

    x: str
    y: str
    log_x: bool
    log_y: bool
    reverse_x: bool
    reverse_y: bool
    color: ColorMode
    color_curve: str
    window: Window | None
    density: DensityMode
    guides: tuple[str, ...]
    reference: Range | None
    histograms: bool
    trend: bool
    fluid_cases: bool
    as_seen: bool
    legend: bool
    isolated: tuple[str, ...]
    contours: bool
    shaded: bool


class Lattice(NamedTuple):
    """The centres, in pixels, of cells that tile the plot."""

    x: Floats  # Of each column.
    y: Floats  # Of each row, from the top.


class LabelledPoints(NamedTuple):
    x: Floats  # Drawn coordinates.
    y: Floats
    labels: Codes


class Surface(Canvas):
    """`number` is its position among the open crossplots.

    `modifiers` are the keys that were held at the last mouse event.
    """

    def __init__(self, feed: SeismicFeed, number: int) -> None:
        self.feed = feed
        self.session = feed.session
        self.number = number
        self.modifiers = Qt.KeyboardModifier.NoModifier
        super().__init__()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.modifiers = event.modifiers()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.modifiers = event.modifiers()
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.modifiers = event.modifiers()
        super().mouseReleaseEvent(event)

    def labelled_points(self) -> LabelledPoints:
        """The samples on show of wells that have labels, for a polygon to take its class from."""
        raise NotImplementedError

    # Settings

    @property
    def settings(self) -> CrossplotView:
        views = self.session.view.crossplots
        return views[min(self.number, len(views) - 1)]  # A closed plot lives until the next event.

    def set_settings(self, **fields: Unpack[CrossplotChanges]) -> None:
        changed = replace(self.settings, **fields)
        views = replace_at(self.session.view.crossplots, self.number, changed)
        self.session.set_view(crossplots=views)

    @property
    def plane(self) -> Plane:
        return self.settings.plane

    @property
    def color_mode(self) -> ColorMode:
        """What colours the samples. It is never "auto"."""
        session = self.session
        view = self.settings
        depends = (view, session.samples, session.scheme.attributes())
        return self.memo.get("color mode", depends, lambda: color_mode(session, view))

    @property
    def catalogue(self) -> Catalogue:
        project = self.session.project
        return self.memo.get(
            "catalogue", (project.settings, project.formulas), project.well_catalogue
        )

    def has_axes(self, names: Iterable[str]) -> bool:
        """Whether these two attributes are the plot's own, either way round."""
        return set(names) == set(self.plane.attributes)

    def data_limits(self) -> dict[str, Floats]:
        """The lowest and highest value in view of each axis's attribute."""
        x_limits, y_limits = self.plane.data(*np.array(self.limits))
        return {self.plane.x: x_limits, self.plane.y: y_limits}

    # From rock properties to pixels

    def data_pixels(self, x: Floats, y: Floats) -> Floats:
        """[point, 2] pixels of values in data units."""
        drawn = self.plane.drawn(np.asarray(x), np.asarray(y))
        return self.to_pixels(np.column_stack(drawn))

    def rock_pixels(self, rock: Arrays) -> Floats | None:
        """[point, 2] pixels of rocks; None if their attributes do not give those of the axes."""
        plane = self.plane
        if plane.x in rock and plane.y in rock:
            return self.data_pixels(rock[plane.x], rock[plane.y])
        points = project_onto(self.catalogue, plane.attributes, rock)
        if points is None:
            return None
        x, y = points
        return self.data_pixels(x, y)

    # From places to rock properties

    def attribute_at(self, x: Floats, y: Floats, name: str) -> Floats | None:
        """An attribute at drawn coordinates; None if the two axes do not determine it."""
        plane = self.plane
        data_x, data_y = plane.data(x, y)
        if name == plane.x:
            return data_x
        if name == plane.y:
            return data_y
        return values_on_axes(self.catalogue, plane.attributes, data_x, data_y, name)

    def attribute_under(self, pixel: QPointF, name: str) -> float:
        """An attribute under the mouse. Raises if it has no value there."""
        x, y = self.to_values(pixel)
        found = self.attribute_at(np.array([x]), np.array([y]), name)
        if found is None or not np.isfinite(found[0]):
            raise LithocubeError("No rock of this scheme plots there.")
        return float(found[0])

    def lattice(self, spacing: float) -> Lattice:
        """Cells about `spacing` pixels apart."""
        area = self.area
        columns = max(2, round(area.width() / spacing))
        rows = max(2, round(area.height() / spacing))
        x = area.left() + (np.arange(columns) + 0.5) * area.width() / columns
        y = area.top() + (np.arange(rows) + 0.5) * area.height() / rows
        return Lattice(x, y)

    def attribute_field(self, name: str, spacing: float) -> Floats | None:
        """[row, column] values of an attribute on the lattice, if the axes determine it."""

        def evaluate() -> Floats | None:
            lattice = self.lattice(spacing)
            x, y = np.meshgrid(*self._drawn_at(lattice.x, lattice.y))
            return self.attribute_at(x, y, name)

        depends = (self.frame, self.area, self.plane, self.catalogue)
        return self.memo.get(("field", name, spacing), depends, evaluate)

    # From pixels to pyqtgraph's items, which take drawn coordinates

    def _drawn_at(self, pixel_x: Floats, pixel_y: Floats) -> tuple[Floats, Floats]:
        frame = self.frame
        x = (pixel_x - frame.x_offset) / frame.x_scale
        y = (pixel_y - frame.y_offset) / frame.y_scale
        return x, y

    def line_through(self, pieces: Iterable[Floats], stroke: QPen) -> Line:
        """One line of separate pieces, each of [point, 2] pixels."""
        parts = [_LINE_BREAK]
        for piece in pieces:
            parts += [piece, _LINE_BREAK]
        pixels = np.concatenate(parts).clip(-_FARTHEST_PIXEL, _FARTHEST_PIXEL)
        x, y = self._drawn_at(pixels[:, 0], pixels[:, 1])
        return Line(x, y, stroke)

    def line_of_segments(self, segments: Floats, stroke: QPen) -> Line:
        """One line of [segment, 4] pixels, as `contour` gives them."""
        breaks = np.full((len(segments), 2), np.nan)
        points = np.hstack([segments, breaks]).reshape(-1, 2)
        return self.line_through([points], stroke)
