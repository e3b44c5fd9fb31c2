"""The slice as two images: an attribute's values, and the classes over them."""

from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import AnyFloats, Bytes, Floats, Integers, Words
from lithocube.base.sampling import robust_range
from lithocube.base.values import Range
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import NO_VALUE, class_table, levels, map_table
from lithocube.gui.plotting.images import TableImage
from lithocube.gui.plotting.items import keep_pixels
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.section.orientation import to_plot, to_slice
from lithocube.schemes.codes import NO_DATA
from lithocube.workflows.browsing.slices import Slice

_HIGHEST_STORED_CODE = np.iinfo(np.int8).max
# Values on both sides of zero get colours centred on it, unless one side is this much longer.
_LOPSIDED = 2.5


@dataclass(frozen=True, eq=False)
class _Screen:
    """The slice's sample under each pixel of the plot. Nothing is ever averaged."""

    samples: Integers  # [row, column]
    off_slice: Integers  # The pixels that have no sample, counted along the rows.
    corners: Floats  # The plot's top left, top right and bottom left, on its axes.


class SliceImages:
    """Both are made at the screen's size, so a drag classifies only the samples that are seen."""

    def __init__(self, plot: Canvas, feed: SeismicFeed) -> None:
        self._plot = plot
        self._feed = feed
        self._session = feed.session
        self._values = plot.add(TableImage())
        self._classes = plot.add(TableImage())
        keep_pixels(self._values)

    def update(self, shown: Slice) -> None:
        screen = self._screen(shown)
        if holds_classes(self._feed, shown):
            self._show_stored_classes(shown, screen)
            self._plot.hide_color_bar()
            self._classes.hide()
        else:
            self._show_values(shown, screen)
            self._show_classes(screen)

    def _show_values(self, shown: Slice, screen: _Screen) -> None:
        table = map_table(self._session.view.section.color_map)
        limits = self._color_limits(shown)
        if self._plot.memo.changed("values", shown, screen, table, limits):
            values = _attribute(shown).take(screen.samples)
            _fill(self._values, levels(values, limits), table, screen)
        title = self._session.label(shown.request.names[0], unit=True)
        self._plot.show_color_bar(table, limits, title)

    def _show_stored_classes(self, shown: Slice, screen: _Screen) -> None:
        table = class_table(self._session.legend)
        if self._plot.memo.changed("values", shown, screen, table):
            values = np.nan_to_num(_attribute(shown).take(screen.samples), nan=NO_DATA)
            codes = values.clip(NO_DATA, _HIGHEST_STORED_CODE).astype(np.int8)
            _fill(self._values, codes.view(np.uint8), table, screen)

    def _show_classes(self, screen: _Screen) -> None:
        opacity = self._session.view.section.opacity
        self._classes.setVisible(opacity > 0)
        if not opacity:
            return
        codes = self._feed.codes_at("screen", screen.samples)
        table = class_table(self._session.legend, opacity)
        if self._plot.memo.changed("classes", codes, screen, table):
            _fill(self._classes, codes.view(np.uint8).copy(), table, screen)  # The feed keeps them.

    def _color_limits(self, shown: Slice) -> Range:
        """From the whole volume if it has been sampled, so that colours stay put between slices."""
        values = self._feed.typical.get(shown.request.names[0], _attribute(shown))
        clip = self._session.view.section.clip
        return self._plot.memo.get("color limits", (values, clip), lambda: _span(values, clip))

    def _screen(self, shown: Slice) -> _Screen:
        plot = self._plot
        depends = (shown.across, shown.down, shown.is_map, plot.frame, plot.area, plot.pixel_ratio)
        return plot.memo.get("screen", depends, lambda: _sample_screen(plot, shown))


def holds_classes(feed: SeismicFeed, shown: Slice) -> bool:
    """Whether the slice is of a stored class cube, and not of an attribute."""
    volume = feed.seismic.volumes.get(shown.request.names[0])
    return bool(volume and volume.holds_classes)


def _attribute(shown: Slice) -> AnyFloats:
    return shown.samples.values[shown.request.names[0]]


def _span(values: AnyFloats, clip: float) -> Range:
    low, high = robust_range(values, clip)
    longer_side = max(high, -low)
    shorter_side = min(high, -low)
    if low < 0 < high and longer_side < _LOPSIDED * shorter_side:
        return -longer_side, longer_side
    return low, high


def _sample_screen(plot: Canvas, shown: Slice) -> _Screen:
    area = plot.area
    frame = plot.frame
    columns = _pixel_centres(area.left(), area.width(), plot.pixel_ratio)
    rows = _pixel_centres(area.top(), area.height(), plot.pixel_ratio)
    x_axis, y_axis = to_plot(shown, shown.across, shown.down)
    along_x = x_axis.nearest((columns - frame.x_offset) / frame.x_scale)
    along_y = y_axis.nearest((rows - frame.y_offset) / frame.y_scale)

    across, down = to_slice(shown, along_x[None, :], along_y[:, None])
    off_slice = (across < 0) | (down < 0)
    samples = np.where(off_slice, 0, across * shown.down.count + down)
    return _Screen(samples, np.flatnonzero(off_slice), plot.area_corners())


def _pixel_centres(start: float, length: float, pixel_ratio: float) -> Floats:
    count = max(1, round(length * pixel_ratio))
    return start + (np.arange(count, dtype=np.float64) + 0.5) * length / count


def _fill(image: TableImage, pixels: Bytes, table: Words, screen: _Screen) -> None:
    """`pixels` is changed in place."""
    pixels.reshape(-1)[screen.off_slice] = NO_VALUE
    image.set_pixels(pixels, table, screen.corners)
