"""A slice of an attribute, with the classes, horizons and wells over it."""

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter

from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.color_bar import COLOR_BAR_WIDTH
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import TagPlacer, draw_marker, pen
from lithocube.gui.plotting.items import Curves, Line, closed_line
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.signals import signal
from lithocube.gui.views.section import wells
from lithocube.gui.views.section.horizons import horizon_lines, name_horizons
from lithocube.gui.views.section.images import SliceImages, holds_classes
from lithocube.gui.views.section.notes import (
    approximate_notes,
    caption,
    slice_notes,
    unposted_notes,
)
from lithocube.gui.views.section.orientation import to_plot, to_slice
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.schemes.legend import Legend
from lithocube.survey.frame import SEA_LEVEL
from lithocube.workflows.browsing.slices import Slice

_SLICES_BY_KEY: dict[int, int] = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Up: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Down: 1,
    Qt.Key.Key_PageUp: -10,
    Qt.Key.Key_PageDown: 10,
}
_FAR_MARKER_OPACITY = 0.45


class SectionPlot(Canvas):
    """`stepped` asks to move by a number of slices. `orientation` says what x and y are."""

    stepped = signal(int)

    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self.feed = feed
        self.session = feed.session
        self._pressed_point = np.zeros(2)

        self._images = SliceImages(self, feed)
        self._horizons = self.add(Curves(cached=True))
        self._well_paths = self.add(Curves())
        self._dragged_box = self.add(Curves())

        self.session.changed.connect(self._follow)
        self.session.hovered.connect(self.redraw)
        feed.changed.connect(self._follow)

    def _follow(self) -> None:
        if shown := self.feed.slice:
            self._set_axes(shown)
            right = 10 if holds_classes(self.feed, shown) else COLOR_BAR_WIDTH
            self.set_margins(top=4, right=right, bottom=4)
            self.set_limits(self._wanted_limits(shown))
        self.redraw()

    def _set_axes(self, shown: Slice) -> None:
        in_feet = self.session.view.feet and shown.grid.domain == "depth" and not shown.is_map
        if self.memo.changed("axes", in_feet, shown.is_map):
            self.box.invertY(not shown.is_map)
            self.axis("left").setScale(1 / METRES_PER_FOOT if in_feet else 1.0)
        bottom = "Inline" if shown.request.orientation == "crossline" else "Crossline"
        if shown.is_map:
            left = "Inline"
        elif shown.grid.domain == "time":
            left = "TWT (ms)"
        else:
            at_sea_level = self.session.project.settings.seismic_datum == SEA_LEVEL
            origin = "MSL" if at_sea_level else "SRD"  # In words, they outgrow a low section.
            unit = "ft" if in_feet else "m"
            left = f"Depth below {origin} ({unit})"
        self.set_titles(bottom, left)

    def _wanted_limits(self, shown: Slice) -> Window:
        view = self.session.view.section
        # While a slice of another orientation loads, the saved zoom is not for the one on show.
        if view.window and view.orientation == shown.request.orientation:
            return view.window
        return to_plot(shown, shown.across.edges, shown.down.edges)

    def remember_limits(self, limits: Window | None) -> None:
        self.session.set_part("section", window=limits)

    def empty_hint(self) -> str:
        if self.feed.slice:
            return ""
        if self.feed.problem:
            return self.feed.problem
        if not self.session.project.volumes:
            return "Add SEG-Y volumes to see the classes on the seismic here."
        if self.feed.attribute or not self.session.up_to_date:
            return "Loading…"
        return "No volume could be opened: see the Data panel."

    def legend_rows(self) -> Legend:
        return self.session.legend

    # Items

    def update_items(self) -> None:
        shown = self.feed.slice
        if shown is None:
            return
        self._images.update(shown)
        if self.memo.changed("horizons", shown, self.frame):
            self._horizons.set_lines(self._horizon_lines(shown).values())
        postings = self._postings(shown)
        if self.memo.changed("well paths", postings):
            self._well_paths.set_lines(wells.path_lines(postings))
        if self.memo.changed("box", self.feed.box, shown.is_map):
            self._dragged_box.set_lines(self._box_lines(shown))

    def _horizon_lines(self, shown: Slice) -> dict[str, Line]:
        return self.memo.get("horizon lines", (shown,), lambda: horizon_lines(self.feed, shown))

    def _postings(self, shown: Slice) -> list[wells.Posting]:
        depends = (shown, self.session.samples, self.frame)
        return self.memo.get("postings", depends, lambda: wells.post_wells(self, self.feed, shown))

    def _box_lines(self, shown: Slice) -> list[Line]:
        if self.feed.box is None:
            return []
        (left, right), (low, high) = to_plot(shown, *self.feed.box)
        corners = np.array([(left, low), (right, low), (right, high), (left, high)])
        return [closed_line(corners, pen(ACCENT, 1.6))]

    # Painted over the items

    def paint_plot(self, painter: QPainter) -> None:
        shown = self.feed.slice
        if shown is None:
            return
        postings = self._postings(shown)
        wells.paint_well_classes(painter, self.session, postings)
        warnings = [self.feed.problem] if self.feed.problem else []
        tags = TagPlacer(painter, self.area, self.paper)
        tags.reserve(self.draw_notes(painter, self._notes(shown), warnings))
        wells.name_wells(self, tags, postings)
        name_horizons(self, tags, self._horizon_lines(shown))
        if not self.exporting:
            self._mark_hovered_position(painter, shown)

    def _notes(self, shown: Slice) -> list[str]:
        approximate = approximate_notes(self._postings(shown))
        if self.exporting:
            return [caption(shown), *approximate]
        depends = (self.session.samples, self.feed.seismic, shown.request.primary)
        unposted = self.memo.get("unposted", depends, lambda: unposted_notes(self.feed, shown))
        return unposted + approximate + slice_notes(self.feed, shown)

    def _mark_hovered_position(self, painter: QPainter, shown: Slice) -> None:
        """The ring is faint if the position lies off the slice."""
        position = self.feed.hovered_position()
        if position is None:
            return
        across, down, distance = shown.project(*np.array(position))
        opacity = 1.0 if distance <= wells.NEAR_LINES else _FAR_MARKER_OPACITY
        pixel = self.to_pixels(to_plot(shown, across, down))
        draw_marker(painter, pixel, tinted(ACCENT, opacity), self.paper)

    # A drag boxes samples for the crossplot, and a click or Escape drops the box

    def press(self, pixel: QPointF) -> bool:
        self._pressed_point = self.to_values(pixel)
        return self.session.selection.tool != "pan"

    def drag(self, pixel: QPointF) -> None:
        if shown := self.feed.slice:
            corners = np.array([self._pressed_point, self.to_values(pixel)])
            left, low = corners.min(axis=0).tolist()
            right, high = corners.max(axis=0).tolist()
            self.feed.set_box(to_slice(shown, (left, right), (low, high)))

    def release(self, pixel: QPointF, moved: bool) -> None:
        if moved:
            self.drag(pixel)
        else:
            self.feed.set_box(None)

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self.feed.set_box(None)
            return True
        if key in _SLICES_BY_KEY:
            self.stepped.emit(_SLICES_BY_KEY[key])
            return True
        return False

    def hover(self, pixel: QPointF | None) -> None:
        """A posted well's sample comes before the slice's own."""
        shown = self.feed.slice
        if shown is None or pixel is None:
            self.session.set_hover(None)
            return
        x, y = self.to_values(pixel)
        slice_sample = int(shown.index_at(*to_slice(shown, x, y)))
        well_sample = wells.sample_near(self._postings(shown), pixel)
        if slice_sample < 0:
            self.session.set_hover(None)
        elif well_sample is not None:
            self.session.hover_sample(well_sample, shown.request.names[:1])
        else:
            self.feed.hover_at(slice_sample)
