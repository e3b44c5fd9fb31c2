"""The data on the crossplot: well samples over the seismic's density, and finding one of them."""

from functools import partial

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QColor

from lithocube.base.arrays import AnyIntegers, Bytes, Mask
from lithocube.base.sampling import thinned
from lithocube.gui.plotting.colors import FLUID_COLORS, TABLE_ROWS, class_table
from lithocube.gui.plotting.items import keep_pixels
from lithocube.gui.plotting.marker_styles import FADED, HIDDEN, HOLLOW
from lithocube.gui.schemes.surface import LabelledPoints, Surface
from lithocube.gui.views.crossplot.as_seen import PlottedWells
from lithocube.gui.views.crossplot.coloring import Coloring
from lithocube.gui.views.crossplot.density import MOST_SEISMIC_POINTS, Density
from lithocube.gui.views.crossplot.markers import MarkerImage, Markers, Points
from lithocube.gui.views.crossplot.shades import palette_of
from lithocube.rockphysics.rocks import FluidName
from lithocube.schemes.codes import count_codes
from lithocube.schemes.legend import Legend

_WELL_REACH = 6  # Pixels from the mouse.
_SEISMIC_REACH = 3
_BOXED_MARKER_SIZE = 0.85


class Clouds:
    """From the bottom up: seismic density, wells, fluid cases, and the section's boxed samples."""

    def __init__(self, plot: Surface) -> None:
        self._plot = plot
        self._session = plot.session
        self._feed = plot.feed
        self._memo = plot.memo
        self.wells = PlottedWells(plot)
        self.coloring = Coloring(plot, self.wells.codes)
        self._density = Density(plot)
        self._well_image = plot.add(MarkerImage())
        self._fluid_images = {fluid: plot.add(MarkerImage()) for fluid in FLUID_COLORS}
        self._boxed_image = plot.add(MarkerImage())
        for image in self._fluid_images.values():
            keep_pixels(image)

    # The samples

    def well_points(self) -> Points:
        values = self.wells.axis_values()
        plane = self._plot.plane

        def place() -> Points:
            return Points(*plane.drawn_values(values))

        return self._memo.get("well points", (plane, *values.values()), place)

    def plotted(self) -> Mask:
        """The well samples that are shown and have a place on these axes."""
        points = self.well_points()
        shown = self._session.shown()
        return self._memo.get(
            "plotted", (*points, shown), lambda: shown & np.isfinite(points.x + points.y)
        )

    def any_plotted(self) -> bool:
        plotted = self.plotted()
        return self._memo.get("any plotted", (plotted,), lambda: bool(plotted.any()))

    def legend(self) -> Legend:
        """Without the labels and wells that have no sample here. Classes come and go in a drag."""
        rows = self.coloring.legend()
        if not rows or self._plot.color_mode == "class":
            return rows if self.any_plotted() else ()
        keys = self.coloring.keys()
        plotted = self.plotted()
        counts = self._memo.get(
            "key counts", (keys, plotted), lambda: count_codes(keys[plotted].view(np.int8))
        )
        # An isolated row stays, or there would be no way to show the others again.
        return tuple(row for row in rows if counts[row.code] or row in self.coloring.isolated())

    def labelled_points(self) -> LabelledPoints:
        """Those that are not faded by the legend. A blind well has no say in any class."""
        samples = self._session.samples
        points = self.well_points()
        plotted = self.plotted()
        isolated = self.coloring.is_isolated()

        def choose() -> LabelledPoints:
            has_say = [bool(well.labels.any()) and not well.entry.blind for well in samples.wells]
            chosen = plotted & samples.of_wells(has_say)
            if isolated is not None:
                chosen &= isolated
            return LabelledPoints(points.x[chosen], points.y[chosen], samples.labels[chosen])

        return self._memo.get("labelled points", (samples, *points, plotted, isolated), choose)

    def slice_points(self) -> Points | None:
        """None if there is no slice, or the volumes do not give these axes."""
        section = self._feed.slice
        plane = self._plot.plane
        if section is None or not set(plane.attributes) <= section.samples.values.keys():
            return None

        def place() -> Points:
            return Points(*plane.drawn_values(section.samples.values))

        return self._memo.get("slice points", (section, plane), place)

    def _predicted(self) -> Mask:
        """The well samples whose place on these axes rests on a predicted log."""
        samples = self._session.samples
        axes = self._plot.plane.attributes

        def find() -> Mask:
            return samples.joined([well.logs.predicted_in(axes) for well in samples.wells], bool)

        return self._memo.get("predicted", (samples, axes), find)

    def any_predicted(self) -> bool:
        predicted = self._predicted()
        return self._memo.get("any predicted", (predicted,), lambda: bool(predicted.any()))

    def shows_fluid_cases(self) -> bool:
        """They are at the scale of the logs, so they do not go with wells as seen."""
        if self.wells.are_as_seen:
            return False
        wells = self._session.samples.wells
        return self._plot.settings.fluid_cases and any(well.fluid_cases for well in wells)

    # Drawing them

    def update_items(self) -> None:
        self._density.update_items(self.slice_points())
        self._update_wells()
        self._update_fluid_cases()
        self._update_boxed()

    def _zoom(self) -> tuple[object, ...]:
        """All that changes which pixel a point falls on."""
        return self._plot.frame, self._plot.area, self._plot.pixel_ratio

    def _well_markers(self) -> Markers:
        points = self.well_points()
        shown = self._session.shown()
        highlighted = self._session.highlighted()
        has_box = self._feed.box is not None
        predicted = self._predicted()
        by_color = self.coloring.styles()
        shaded = self._plot.settings.shaded

        def style() -> Bytes:
            # Multiplying a mask by a flag is much quicker than indexing by it.
            styles = ~shown * np.uint8(HIDDEN)
            styles |= predicted * np.uint8(HOLLOW)
            if highlighted is not None:
                styles |= ~highlighted * np.uint8(FADED)
            elif has_box:
                styles |= np.uint8(FADED)
            return styles if by_color is None else styles | by_color

        styles = self._memo.get("styles", (shown, predicted, highlighted, has_box, by_color), style)
        rasterise = partial(Markers, self._plot, points, styles, shaded=shaded)
        return self._memo.get("well markers", (*points, styles, shaded, *self._zoom()), rasterise)

    def _update_wells(self) -> None:
        has_samples = self._session.samples.count > 0
        self._well_image.setVisible(has_samples)
        if not has_samples:
            return
        markers = self._well_markers()
        keys = self.coloring.keys()
        palette = self.coloring.palette()
        if self._memo.changed("well image", markers, keys, palette):
            self._well_image.show_markers(markers, keys, palette)

    def _update_fluid_cases(self) -> None:
        visible = self.shows_fluid_cases()
        for image in self._fluid_images.values():
            image.setVisible(visible)
        if not visible:
            return
        depends = (self._session.samples, self._session.shown(), self._plot.plane, *self._zoom())
        if not self._memo.changed("fluid cases", *depends):
            return
        for fluid, image in self._fluid_images.items():
            points = self._fluid_points(fluid)
            markers = Markers(self._plot, points, np.full(points.x.size, HOLLOW, np.uint8))
            one_color = np.full(TABLE_ROWS, QColor(FLUID_COLORS[fluid]).rgba(), np.uint32)
            image.show_markers(markers, np.zeros(points.x.size, np.uint8), palette_of(one_color))

    def _fluid_points(self, fluid: FluidName) -> Points:
        """Where the substituted samples that are shown would plot with this fluid in them."""
        samples = self._session.samples
        plane = self._plot.plane
        x_parts = []
        y_parts = []
        for well in samples.wells:
            if well.fluid_cases:
                logs = well.fluid_cases[fluid]
                kept = well.substituted & self._session.shown()[samples.span(well)]
                x_parts.append(logs.values(plane.x)[kept])
                y_parts.append(logs.values(plane.y)[kept])
        return Points(*plane.drawn(samples.joined(x_parts), samples.joined(y_parts)))

    def _update_boxed(self) -> None:
        boxed = self._feed.boxed()
        points = None if boxed is None else self.slice_points()
        self._boxed_image.setVisible(points is not None)
        if boxed is None or points is None:
            return
        chosen = self._memo.get("chosen", (boxed,), lambda: thinned(boxed, MOST_SEISMIC_POINTS))

        def rasterise() -> Markers:
            chosen_points = Points(points.x[chosen], points.y[chosen])
            plain = np.zeros(chosen.size, np.uint8)
            return Markers(self._plot, chosen_points, plain, _BOXED_MARKER_SIZE)

        markers = self._memo.get("boxed markers", (boxed, *points, *self._zoom()), rasterise)
        codes = self._feed.codes_at("boxed codes", chosen)
        table = class_table(self._session.legend, 1.0, self._plot.ink.name())
        if self._memo.changed("boxed image", markers, codes, table):
            self._boxed_image.show_markers(markers, codes, palette_of(table))

    # Finding the one under the mouse

    def well_sample_near(self, pixel: QPointF) -> int | None:
        if not self._session.samples.count:
            return None
        candidates = self._well_markers().points_near(pixel, _WELL_REACH)
        return self._nearest(self.well_points(), candidates, pixel)

    def slice_sample_near(self, pixel: QPointF) -> int | None:
        if self._plot.settings.density == "none":
            return None
        points = self.slice_points()
        if points is None:
            return None
        x, y = self._plot.to_values(pixel)
        frame = self._plot.frame
        x_reach = _SEISMIC_REACH / abs(frame.x_scale)
        y_reach = _SEISMIC_REACH / abs(frame.y_scale)
        # One axis at a time: the first leaves few of a million samples for the second.
        in_band = np.flatnonzero((points.x > x - x_reach) & (points.x < x + x_reach))
        candidates = in_band[np.abs(points.y[in_band] - y) < y_reach]
        return self._nearest(points, candidates, pixel)

    def _nearest(self, points: Points, candidates: AnyIntegers, pixel: QPointF) -> int | None:
        if not candidates.size:
            return None
        drawn = np.column_stack([points.x[candidates], points.y[candidates]])
        x, y = self._plot.to_pixels(drawn).T
        distances = np.hypot(x - pixel.x(), y - pixel.y())
        return int(candidates[np.argmin(distances)])
