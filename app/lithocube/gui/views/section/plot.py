"""A slice of an attribute, with the classes, horizons and wells over it."""

from functools import partial

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter

from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.color_bar import COLOR_BAR_WIDTH
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import DASHED, TagPlacer, draw_marker, pen
from lithocube.gui.plotting.items import Curves, Line, closed_line
from lithocube.gui.plotting.slice_titles import axis_titles
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.signals import signal
from lithocube.gui.views.section import wells
from lithocube.gui.views.section.horizons import horizon_lines, name_horizons
from lithocube.gui.views.section.images import SliceImage, has_color_bar, holds_classes, style_of
from lithocube.gui.views.section.log_curves import LogScale, log_scale, paint_logs, scale_note
from lithocube.gui.views.section.notes import (
    approximate_notes,
    caption,
    coverage_notes,
    needs_inversion,
    slice_notes,
    unposted_notes,
    wiggle_note,
)
from lithocube.gui.views.section.orientation import to_plot, to_slice
from lithocube.gui.views.section.wiggles import trace_stride
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window
from lithocube.schemes.legend import Legend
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

        self._image = SliceImage(self, feed)
        self._horizons = self.add(Curves(cached=True))
        self._bends = self.add(Curves())
        self._well_paths = self.add(Curves())
        self._dragged_box = self.add(Curves())

        self.session.changed.connect(self._follow)
        self.session.hovered.connect(self.redraw)
        feed.changed.connect(self._follow)

    def _follow(self) -> None:
        if shown := self.feed.slice:
            self._set_axes(shown)
            right = COLOR_BAR_WIDTH if has_color_bar(self.feed, shown) else 10
            self.set_margins(top=4, right=right, bottom=4)
            self.set_limits(self._wanted_limits(shown))
        self.redraw()

    def _set_axes(self, shown: Slice) -> None:
        if self.memo.changed("downwards", shown.is_map):
            self.box.invertY(not shown.is_map)
        units = self.session.units
        bottom, left = axis_titles(shown, units, self.session.project.settings.seismic_datum)
        self.set_titles(bottom.text, left.text)
        self.set_axis_scales(units.shown(1.0, bottom.unit), units.shown(1.0, left.unit))

    def _wanted_limits(self, shown: Slice) -> Window:
        view = self.session.view.section
        request = shown.request
        # While a slice with other axes loads, the saved zoom is not for the one on show.
        same_cut = view.orientation == request.orientation and self.feed.lines.shown == request.line
        if view.window and same_cut:
            return view.window
        return to_plot(shown, *self.memo.get("extent", (shown,), shown.extent))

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
        self._image.update(shown)
        if self.memo.changed("horizons", shown, self.frame):
            self._horizons.set_lines(self._horizon_lines(shown).values())
        if self.memo.changed("bends", shown, self.ink):
            self._bends.set_lines(self._bend_lines(shown))
        postings = self._postings(shown)
        if self.memo.changed("well paths", postings):
            self._well_paths.set_lines(wells.path_lines(postings))
        if self.memo.changed("box", self.feed.box, shown.is_map):
            self._dragged_box.set_lines(self._box_lines(shown))

    def _horizon_lines(self, shown: Slice) -> dict[str, Line]:
        return self.memo.get("horizon lines", (shown,), lambda: horizon_lines(shown))

    def _bend_lines(self, shown: Slice) -> list[Line]:
        bends = shown.course.bends() if shown.course else ()
        ends = np.array(shown.extent()[1])
        return [Line(np.full(2, x), ends, pen(tinted(self.ink, 0.55), 1, DASHED)) for x in bends]

    def _postings(self, shown: Slice) -> list[wells.Posting]:
        samples = self.session.samples
        find = partial(wells.obstacles_of, self.feed, shown)
        left_out = self.memo.get("obstacles", (samples, *wells.geometry_of(shown)), find)
        post = partial(wells.post_wells, self, self.feed, shown, left_out)
        return self.memo.get("postings", (shown, samples, self.frame), post)

    def _log_scale(self, shown: Slice) -> LogScale | None:
        name = self.session.view.section.log
        if name is None or shown.is_map:
            return None
        make = partial(log_scale, self.session, name)
        return self.memo.get("log scale", (self.session.samples, name), make)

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
        if scale := self._log_scale(shown):
            paint = partial(paint_logs, postings=postings, scale=scale)
            self.cached(painter, "logs", (postings, scale.values), paint)
        warnings = [self.session.units.reworded(self.feed.problem)] if self.feed.problem else []
        tags = TagPlacer(painter, self.area, self.paper)
        tags.reserve(self.draw_notes(painter, self._notes(shown), warnings))
        wells.name_wells(self, tags, postings)
        name_horizons(self, tags, self._horizon_lines(shown))
        if not self.exporting:
            self._mark_hovered_position(painter, shown)

    def _notes(self, shown: Slice) -> list[str]:
        feed = self.feed
        session = self.session
        find = partial(needs_inversion, feed)
        inverts = self.memo.get("inverts", (feed.seismic, session.scheme.attributes()), find)
        notes = approximate_notes(self._postings(shown)) + slice_notes(feed, shown, inverts)
        cover = partial(coverage_notes, session, shown)
        notes += self.memo.get("coverage", (shown, session.units), cover)
        notes += self._scale_notes(shown)
        if self.exporting:
            return [caption(shown, session.units), *notes]
        depends = (session.samples, session.units, feed.seismic, *wells.geometry_of(shown))
        return self.memo.get("unposted", depends, partial(unposted_notes, feed, shown)) + notes

    def _scale_notes(self, shown: Slice) -> list[str]:
        """Wiggles and logs have no colour bar or axis to give their scale."""
        session = self.session
        notes = []
        if style_of(self.feed, shown) == "wiggles" and not holds_classes(self.feed, shown):
            stride = trace_stride(self, shown.picture)
            notes.append(wiggle_note(session, shown.attribute, self._image.limits(shown), stride))
        scale = self._log_scale(shown)
        if scale and self._postings(shown):
            depends = (scale.values, session.units)
            notes.append(self.memo.get("log note", depends, partial(scale_note, session, scale)))
        return notes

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
        well_sample = wells.sample_near(self._postings(shown), pixel)
        if well_sample is None:
            self.feed.hover_over(*to_slice(shown, *self.to_values(pixel)))
        else:
            self.session.hover_sample(well_sample, (shown.attribute, *self._log_names(shown)))

    def _log_names(self, shown: Slice) -> list[str]:
        scale = self._log_scale(shown)
        return [scale.name] if scale else []
