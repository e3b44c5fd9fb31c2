"""The slice as one image: an attribute's values, with the classes over them."""

import numpy as np

from lithocube.base.arrays import Bytes, Codes
from lithocube.base.values import Range
from lithocube.gui.plotting.blending import Look, clear_names, pixel_table
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import NO_VALUE, TABLE_ROWS, levels, map_table
from lithocube.gui.plotting.images import ColorImage
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.section.color_range import color_limits, is_about_zero, typical_values
from lithocube.gui.views.section.screen import Screen, screen_of
from lithocube.gui.views.section.wiggles import wiggle_ink
from lithocube.project.view import ClassStyle
from lithocube.schemes.codes import HIGHEST_CODE, NO_DATA
from lithocube.workflows.browsing.slices import Slice

# Amplitudes swing within a bed. An impedance is low all through a gas sand, and would bleach it.
_LAYER_SHADING = 0.4


class SliceImage:
    """It is made at the screen's size, so a drag classifies only the samples that are seen."""

    def __init__(self, plot: Canvas, feed: SeismicFeed) -> None:
        self._plot = plot
        self._memo = plot.memo
        self._feed = feed
        self._session = feed.session
        self._image = plot.add(ColorImage())

    def update(self, shown: Slice) -> None:
        if holds_classes(self._feed, shown):
            self._show_stored_classes(shown)
        else:
            self._show_values(shown)
        if has_color_bar(self._feed, shown):
            self._show_color_bar(shown)
        else:
            self._plot.hide_color_bar()

    def limits(self, shown: Slice) -> Range:
        view = self._session.view.section
        values = typical_values(self._feed, shown)
        depends = (values, shown.attribute, view.clip, view.color_ranges)
        return self._memo.get("color limits", depends, lambda: color_limits(self._feed, shown))

    def _show_values(self, shown: Slice) -> None:
        look = self._look(shown)
        shades = self._shades(shown)
        screen = self._screen(shown)
        codes = self._feed.codes_at("screen", screen.samples) if look.opacity else None
        if self._memo.changed("image", look, shades, screen, codes):
            self._fill(look, shades, codes, screen)

    def _show_stored_classes(self, shown: Slice) -> None:
        look = self._look(shown)._replace(classes=self._session.legend, opacity=1.0, style="flat")
        screen = self._picture_screen(shown)
        if self._memo.changed("image", look, shown, screen):
            values = np.nan_to_num(shown.values.take(screen.samples), nan=NO_DATA)
            codes = values.clip(NO_DATA, HIGHEST_CODE).astype(np.int8)
            self._fill(look, np.full(codes.shape, NO_VALUE, np.uint8), codes, screen)

    def _fill(self, look: Look, shades: Bytes, codes: Codes | None, screen: Screen) -> None:
        """A code of -1, as a byte, is NO_VALUE."""
        rows = np.full(shades.shape, NO_VALUE, np.uint16)
        if codes is not None:
            rows[:] = codes.view(np.uint8)
            rows.reshape(-1)[screen.off_slice] = NO_VALUE
        rows *= TABLE_ROWS
        rows += shades
        self._image.set_colors(pixel_table(look).take(rows), self._plot.area_corners())

    def _look(self, shown: Slice) -> Look:
        view = self._session.view.section
        legend = self._session.legend
        clear = self._memo.get("clear", (legend, view.clear), lambda: clear_names(view, legend))
        return Look(
            classes=tuple(row for row in legend if row.name not in clear),
            opacity=view.opacity,
            style=style_of(self._feed, shown),
            color_map=view.color_map,
            reverse=view.reverse_colors,
            ink=self._plot.ink.rgb(),
            paper=self._plot.paper.rgb(),
            shading=1.0 if is_about_zero(self.limits(shown)) else _LAYER_SHADING,
        )

    def _shades(self, shown: Slice) -> Bytes:
        limits = self.limits(shown)
        as_wiggles = style_of(self._feed, shown) == "wiggles"

        def make() -> Bytes:
            if as_wiggles:
                return wiggle_ink(self._plot, shown.picture, limits)
            screen = self._picture_screen(shown)
            shades = levels(shown.values.take(screen.samples), limits)
            shades.reshape(-1)[screen.off_slice] = NO_VALUE
            return shades

        return self._memo.get("shades", (shown, limits, as_wiggles, *self._zoom()), make)

    def _picture_screen(self, shown: Slice) -> Screen:
        if shown.backdrop:
            return self._screen(shown.backdrop, "backdrop's screen")
        return self._screen(shown)

    def _screen(self, layer: Slice, name: str = "screen") -> Screen:
        depends = (layer.across, layer.down, layer.is_map, layer.datum, *self._zoom())
        return self._memo.get(name, depends, lambda: screen_of(self._plot, layer))

    def _zoom(self) -> tuple[object, ...]:
        return self._plot.frame, self._plot.area, self._plot.pixel_ratio

    def _show_color_bar(self, shown: Slice) -> None:
        session = self._session
        view = session.view.section
        low, high = (session.shown_value(shown.attribute, limit) for limit in self.limits(shown))
        table = map_table(view.color_map, view.reverse_colors)
        self._plot.show_color_bar(table, (low, high), session.title(shown.attribute))


def holds_classes(feed: SeismicFeed, shown: Slice) -> bool:
    """Whether the slice is of a stored class cube, and not of an attribute."""
    volume = feed.seismic.volumes.get(shown.attribute)
    return bool(volume and volume.holds_classes)


def style_of(feed: SeismicFeed, shown: Slice) -> ClassStyle:
    """A map slice has no traces to draw as wiggles."""
    style = feed.session.view.section.style
    return "lightness" if style == "wiggles" and shown.is_map else style


def has_color_bar(feed: SeismicFeed, shown: Slice) -> bool:
    return not holds_classes(feed, shown) and style_of(feed, shown) != "wiggles"
